"""An enclosure of e^G: Taylor's series at G/2ˢ with a bound on its remainder, then s squarings.

A norm is the largest sum of moduli in a row, so ‖XY‖ ≤ ‖X‖‖Y‖, and no entry exceeds the norm.
"""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from operator import add, mul
from typing import NamedTuple

from exactpos.checker.numbers.balls import Ball, ends
from exactpos.checker.numbers.functions import dot
from exactpos.checker.numbers.values import Value, is_zero


class _Near(NamedTuple):
    """A matrix whose distance from `rows` is at most `error` in norm, both in units of the last binary place."""

    rows: list[list[int]]
    error: int

    @property
    def norm(self) -> int:
        return max(sum(map(abs, row)) for row in self.rows)

    def times(self, other: "_Near", divisor: int) -> "_Near":
        """Rounding down costs less than 1 in each entry, so less than n in norm."""
        columns = list(zip(*other.rows))
        rows = [[sum(map(mul, row, column)) // divisor for column in columns] for row in self.rows]
        error = self.norm * other.error + self.error * other.norm + self.error * other.error
        return _Near(rows, error // divisor + 1 + len(rows))


def _series(g: Sequence[Sequence[Value]], bits: int) -> tuple[_Near, int]:
    """e^G, and the unit in which it is given."""
    n, bounds = len(g), [list(map(ends, row)) for row in g]
    norm = max(sum(max(-low, high) for low, high in row) for row in bounds)
    halvings = math.ceil(norm).bit_length() + math.isqrt(bits) // 2  # so the norm is below 1/2
    unit = 1 << bits + 2 * halvings + 32
    scale = unit >> halvings
    width = max(sum(high - low for low, high in row) for row in bounds)
    small = _Near([[math.floor(low * scale) for low, _ in row] for row in bounds], math.ceil(width * scale) + n)
    total = term = _Near([[unit * (i == j) for j in range(n)] for i in range(n)], 0)
    for k in itertools.count(1):
        term = term.times(small, k * unit)
        total = _Near([list(map(add, *pair)) for pair in zip(total.rows, term.rows)], total.error + term.error)
        if term.norm <= 2 * n:
            break
    # Each further term is at most half the one before, so together they are at most the last.
    total = _Near(total.rows, total.error + term.norm + term.error)
    for _ in range(halvings):
        total = total.times(total, unit)
    return total, unit


def _finite_series(g: Sequence[Sequence[Value]]) -> list[list[Value]]:
    """e^G where Gⁿ = 0, by Horner's rule."""
    n = len(g)
    total: list[list[Value]] = [[0] * n for _ in range(n)]
    for k in range(n, 0, -1):
        columns = list(zip(*total))
        total = [[int(i == j) + dot(g[i], columns[j]) * Fraction(1, k) for j in range(n)] for i in range(n)]
    return total


def exponential(g: Sequence[Sequence[Value]], bits: int) -> list[list[Value]]:
    """Entry (i, j) is a sum over the paths from i to j. If none meets a cycle, that sum is finite, and is exact."""
    n = len(g)
    reached = [{j for j, x in enumerate(row) if not is_zero(x)} for row in g]
    for k, own in itertools.product(range(n), reached):  # Warshall
        if k in own:
            own |= reached[k]
    on_cycles, others = {i for i in range(n) if i in reached[i]}, [i for i in range(n) if i not in reached[i]]
    finite = _finite_series([[g[i][j] for j in others] for i in others])
    exact = {(i, j): x for i, row in zip(others, finite) for j, x in zip(others, row)}
    (rows, error), unit = _series(g, bits)

    def entry(i: int, j: int) -> Value:
        if not any(j in reached[k] for k in reached[i] & on_cycles):
            return exact.get((i, j), 0)
        return Ball(Fraction(rows[i][j] - error, unit), Fraction(rows[i][j] + error, unit), bits)

    return [[entry(i, j) for j in range(n)] for i in range(n)]
