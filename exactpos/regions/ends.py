"""The set of one parameter at given values of the others, with its ends as formulas in those others.

Each factor of the conditions has degree 1 or 2 in the parameter, so each end is a quotient or a square root.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exactpos.exact.algebra.deduction import Fact, factors_of
from exactpos.exact.algebra.grouping import grouped, written
from exactpos.exact.algebra.ratfunc import Field, Poly, RatFunc, primitive
from exactpos.exact.algebra.roots import square_root
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import HALF, INFINITY, MINUS_INFINITY, Entry, Expr
from exactpos.exact.numbers import reals
from exactpos.exact.numbers.intervals import Interval
from exactpos.exact.numbers.rounding import between


@dataclass(frozen=True)
class Root:
    """The root of c₁x + c₀, or the root (-c₁ + side·√D)/2c₂ of c₂x² + c₁x + c₀. The lowest coefficient is first."""

    coefficients: tuple[RatFunc, ...]
    side: int = 0

    @property
    def discriminant(self) -> RatFunc:
        c0, c1, c2 = self.coefficients
        return c1 * c1 - 4 * c0 * c2

    def entry(self) -> Entry:
        c = self.coefficients
        if not self.side:
            return written(-c[0] / c[1])
        field, (content, radicand) = c[0].field, primitive(self.discriminant.num)
        # Make the denominator read as positive, and take what the coefficients share out of the fraction.
        flip = -1 if max(c[2].num.coeffs()) < 0 else 1
        outside = square_root(content) if radicand.is_one() else _whole_root(content)
        inside = fmpq(1) if radicand.is_one() else expr.power(grouped(radicand * (content / outside**2), field), HALF)  # type: ignore[operator]
        common = fmpq(2)
        if isinstance(outside, fmpq):
            common = outside.gcd(primitive(c[2].num * 2)[0])
            common = common.gcd(primitive(c[1].num)[0]) if c[1] else common
        radical = expr.mul(self.side * flip / common, outside, inside)
        above = expr.add(written(c[1] * (-flip / common)), radical)
        return expr.div(above, written(c[2] * (2 * flip / common)))


def _whole_root(value: fmpq) -> fmpq:
    """The rational factor of a square root."""
    root = square_root(value)
    if isinstance(root, fmpq):
        return root
    first = root.args[0] if root.op == "mul" else fmpq(1)
    assert isinstance(first, fmpq)
    return first


class Piece(NamedTuple):
    """An interval from the greatest of some roots to the least of others. No root on a side means no bound."""

    lower: tuple[Root, ...]
    upper: tuple[Root, ...]
    lower_closed: bool
    upper_closed: bool

    def over(self, field: Field) -> "Piece":
        """The same, with other meanings for the variables."""
        lower, upper = (
            tuple(Root(tuple(field(c.num) for c in root.coefficients), root.side) for root in roots)
            for roots in self[:2]
        )
        return self._replace(lower=lower, upper=upper)

    def interval(self) -> Interval:
        return Interval(_end(self.lower, "Max"), _end(self.upper, "Min"), self.lower_closed, self.upper_closed)


def _end(roots: Sequence[Root], extreme: str) -> Entry:
    if len(roots) > 1:
        return Expr(extreme, tuple(root.entry() for root in roots))
    if roots:
        return roots[0].entry()
    return MINUS_INFINITY if extreme == "Max" else INFINITY


def value_at(poly: Poly, field: Field, point: Mapping[str, Entry]) -> Entry:
    if all(isinstance(x, fmpq) for x in point.values()) and all(g.op == "name" for g in field.generators):
        return poly(*(point[g.args[0]] for g in field.generators))  # type: ignore[arg-type]
    return expr.substitute(field.expanded(poly), {expr.name(name): x for name, x in point.items()})


class Slice:
    """The conditions on the line of one parameter, where the others have the values of a point."""

    def __init__(self, field: Field, name: str, conditions: Sequence[Fact], point: Mapping[str, Entry]) -> None:
        self.field, self.name, self.conditions, self.point = field, name, conditions, point
        self.roots: list[tuple[Entry, list[Root], list[Fact]]] = []
        for fact in conditions:
            for factor, _ in factors_of(fact.poly)[1]:
                for root in self._roots(factor):
                    self._note(root, fact)
        self.roots.sort(key=lambda own: reals.in_order(own[0]))

    def sign(self, poly: Poly, x: Entry | None = None) -> int:
        return reals.sign(value_at(poly, self.field, self.point if x is None else {**self.point, self.name: x}))

    def _roots(self, factor: Poly) -> list[Root]:
        c = [self.field(own) for own in self.field.coefficients(factor, expr.name(self.name))]
        while c and not self.sign(c[-1].num):
            c.pop()
        if len(c) < 3:
            return [Root(tuple(c))] if len(c) == 2 else []
        if (side := self.sign(Root(tuple(c), 1).discriminant.num)) == 0:
            return [Root((c[1], c[2] * 2))]
        return [Root(tuple(c), own) for own in (-1, 1)] if side > 0 else []

    def value(self, root: Root) -> Entry:
        c = [value_at(own.num, self.field, self.point) for own in root.coefficients]
        if not root.side:
            return expr.div(expr.neg(c[0]), c[1])
        radical = expr.power(value_at(root.discriminant.num, self.field, self.point), HALF)
        return expr.div(expr.sub(expr.mul(fmpq(root.side), radical), c[1]), expr.mul(fmpq(2), c[2]))

    def _note(self, root: Root, fact: Fact) -> None:
        value = self.value(root)
        if not (same := next((own for own in self.roots if reals.compare(own[0], value) == 0), None)):
            self.roots.append(same := (value, [], []))
        same[1].append(root)
        same[2].append(fact)

    def pieces(self) -> list[Piece]:
        """Between two roots no sign changes. At a root, the signs of the other conditions are those beside it."""
        values = [MINUS_INFINITY, *(value for value, _, _ in self.roots), INFINITY]
        inner = [between(low, high) for low, high in itertools.pairwise(values)]
        signs = [{fact: self.sign(fact.poly, x) for fact in self.conditions} for x in inner]
        is_inside = [all(sign in fact.signs for fact, sign in own.items()) for own in signs]
        found, lower, lower_closed = list[Piece](), tuple[Root, ...](), False
        for k, (_, roots, vanishing) in enumerate(self.roots):
            end = (min(roots, key=lambda root: (abs(root.side), sum(len(c.num) for c in root.coefficients))),)
            belongs = all((0 if fact in vanishing else sign) in fact.signs for fact, sign in signs[k].items())
            if belongs and not is_inside[k]:
                lower, lower_closed = end, True
            if (is_inside[k] and not belongs) or (belongs and not is_inside[k + 1]):
                found.append(Piece(lower, end, lower_closed, belongs))
            if is_inside[k + 1] and not belongs:
                lower, lower_closed = end, False
        return [*found, Piece(lower, (), lower_closed, False)] if is_inside[-1] else found

    def with_extremes(self, piece: Piece) -> Piece:
        """One interval, bounded by every linear condition with its bracket, and not only by the one that is tight."""
        lower, upper = list(piece.lower), list(piece.upper)
        for fact in self.conditions:
            c = tuple(map(self.field, self.field.coefficients(fact.poly, expr.name(self.name))))
            if len(c) == 2 and (side := self.sign(c[1].num) * sum(fact.signs)):
                ends, is_closed = (lower, piece.lower_closed) if side > 0 else (upper, piece.upper_closed)
                if is_closed == (0 in fact.signs) and all(end.entry() != Root(c).entry() for end in ends):
                    ends.append(Root(c))
        return piece._replace(lower=tuple(lower), upper=tuple(upper))
