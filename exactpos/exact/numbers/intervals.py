"""Subsets of the real line: sorted lists of disjoint intervals with exact ends."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from exactpos.exact.expressions.expr import INFINITY, MINUS_INFINITY, Entry
from exactpos.exact.numbers.reals import compare, is_infinite
from exactpos.exact.numbers.rounding import between, decimal_places, fixed, round_down, round_up


@dataclass(frozen=True, slots=True)
class Interval:
    lower: Entry
    upper: Entry
    lower_closed: bool = False
    upper_closed: bool = False

    @property
    def is_point(self) -> bool:
        return self.lower == self.upper

    def member(self) -> Entry:
        """A point of the interval: an inner rational one, unless it is a single point."""
        return self.lower if self.is_point else between(self.lower, self.upper)

    def bracketed(self, lower: str, upper: str) -> str:
        return f"{'[' if self.lower_closed else '('}{lower}, {upper}{']' if self.upper_closed else ')'}"


LINE = Interval(MINUS_INFINITY, INFINITY)


def _meet(a: Interval, b: Interval) -> tuple[Interval | None, bool]:
    """The common part, and whether `a` ends first."""
    below, above = compare(a.lower, b.lower), compare(a.upper, b.upper)
    first = b if below < 0 or (below == 0 and a.lower_closed and not b.lower_closed) else a
    last = b if above > 0 or (above == 0 and a.upper_closed and not b.upper_closed) else a
    if first is last:
        return first, last is a
    order = compare(first.lower, last.upper)
    if order > 0 or (order == 0 and not (first.lower_closed and last.upper_closed)):
        return None, last is a
    upper = last.upper if order else first.lower
    return Interval(first.lower, upper, first.lower_closed, last.upper_closed), last is a


def intersection(a: Sequence[Interval], b: Sequence[Interval]) -> list[Interval]:
    found, i, j = [], 0, 0
    while i < len(a) and j < len(b):
        common, a_ends = _meet(a[i], b[j])
        found += [common] if common else []
        i, j = i + a_ends, j + (not a_ends)
    return found


def joined(pieces: Iterable[Interval]) -> list[Interval]:
    """Sorted disjoint intervals, with those that touch made one."""
    found: list[Interval] = []
    for piece in pieces:
        if found and (found[-1].upper_closed or piece.lower_closed) and compare(found[-1].upper, piece.lower) == 0:
            found[-1] = replace(found[-1], upper=piece.upper, upper_closed=piece.upper_closed)
        else:
            found.append(piece)
    return found


def difference(a: Sequence[Interval], b: Sequence[Interval]) -> list[Interval]:
    starts = [(MINUS_INFINITY, False), *((piece.upper, not piece.upper_closed) for piece in b)]
    stops = [*((piece.lower, not piece.lower_closed) for piece in b), (INFINITY, False)]
    gaps = [
        Interval(low, high if compare(low, high) else low, low_in, high_in)
        for (low, low_in), (high, high_in) in zip(starts, stops)
        if compare(low, high) < 0 or (low_in and high_in)
    ]
    return intersection(a, gaps)


def inward(piece: Interval, places: int) -> tuple[str, str] | None:
    """The ends as decimals, rounded so that the interval they make lies within the true one.

    A short interval gets more places. None for a single point that is no short decimal.
    """
    while True:
        low = piece.lower if is_infinite(piece.lower) else round_up(piece.lower, places)
        high = piece.upper if is_infinite(piece.upper) else round_down(piece.upper, places)
        if compare(low, high) < 0 or (piece.is_point and low == high):
            return _end(low, piece.lower, places), _end(high, piece.upper, places)
        if piece.is_point:
            return None
        places += 1 + places // 16


def _end(rounded: Entry, true: Entry, places: int) -> str:
    if not isinstance(rounded, fmpq):
        return "oo" if rounded == INFINITY else "-oo"
    return fixed(rounded, (decimal_places(rounded, places) or 0) if rounded == true else places)
