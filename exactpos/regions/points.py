"""A search for rational points at which some conditions hold. What it finds is exact; finding none proves nothing."""

import random
from collections.abc import Iterator, Sequence

from flint import fmpq

from exactpos.errors import InputError, Undecided
from exactpos.exact.algebra.deduction import Fact
from exactpos.exact.algebra.ratfunc import Field, Poly
from exactpos.exact.algebra.roots import Polynomial
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import ONE, ZERO, Entry
from exactpos.exact.expressions.relations import NONZERO, NULL
from exactpos.exact.inequalities.simplex import homogeneous
from exactpos.exact.numbers import reals
from exactpos.exact.numbers.intervals import LINE, Interval, intersection
from exactpos.exact.numbers.rounding import between

Point = dict[str, fmpq]

_SIZES = [fmpq(p, q) for p, q in ((1, 1), (2, 1), (1, 2), (3, 1), (1, 10), (10, 1), (1, 100), (100, 1))]


class _Walk:
    """Moves one coordinate at a time, exactly, within as many of the conditions as it can keep, in their order."""

    def __init__(self, field: Field, parameters: Sequence[str], facts: Sequence[Fact]) -> None:
        self.field, self.parameters, self.facts, self.rng = field, parameters, facts, random.Random(0)

    def holds(self, fact: Fact, point: Point) -> bool:
        if all(g.op == "name" for g in self.field.generators):
            return reals.sign(fact.poly(*(point[g.args[0]] for g in self.field.generators))) in fact.signs
        values = {expr.name(name): value for name, value in point.items()}
        try:
            return reals.sign(expr.substitute(self.field.expanded(fact.poly), values)) in fact.signs
        except (InputError, Undecided):
            return False

    def failing(self, point: Point) -> Fact | None:
        return next((fact for fact in self.facts if not self.holds(fact, point)), None)

    def linear_start(self) -> Point | None:
        """A point for the linear conditions alone, which a walk could miss where they leave little room."""
        rows, strict = [[*[ZERO] * len(self.parameters), -ONE]], [True]
        for fact in self.facts:
            if fact.poly.total_degree() == 1 and fact.signs != NONZERO and self.is_rational(fact):
                slopes = [fact.poly.derivative(self.field.generators.index(expr.name(p))) for p in self.parameters]
                row = [x(*[ZERO] * len(self.field.generators)) for x in (*slopes, fact.poly)]
                for side in (1, -1) if fact.signs == NULL else (sum(fact.signs),):
                    rows.append([-side * x for x in row])
                    strict.append(0 not in fact.signs)
        x = homogeneous(rows, strict)[0] if len(rows) * len(self.parameters) < 5_000 else None
        return None if x is None else {name: value / x[-1] for name, value in zip(self.parameters, x)}

    def is_rational(self, fact: Fact) -> bool:
        return all(g.op == "name" for g in self.field.occurring(fact.poly))

    def move(self, point: Point, name: str) -> Point:
        x, region = expr.name(name), [LINE]
        others = {k: point[g.args[0]] for k, g in enumerate(self.field.generators) if g.op == "name" and g != x}
        for fact in self.facts:
            if x in self.field.occurring(fact.poly) and self.is_rational(fact):
                narrower = intersection(region, Polynomial(fact.poly.subs(others), self.field, x).where(fact.signs))  # type: ignore[arg-type]
                if not narrower:
                    break
                region = narrower
        value = self.within(self.rng.choice(region))
        return {**point, name: value} if isinstance(value, fmpq) else point

    def within(self, piece: Interval) -> Entry:
        if piece.is_point:
            return piece.lower
        inner, size = piece.member(), self.rng.choice(_SIZES)
        end, side = self.rng.choice([(piece.lower, -1), (piece.upper, 1)])
        if reals.is_infinite(end):
            return expr.add(inner, side * size)
        for _ in range(self.rng.choice([0, 0, 1, 2, 5])):
            inner = between(*sorted([inner, end], key=reals.in_order))
        return inner


def satisfies(field: Field, facts: Sequence[Fact], point: Point) -> bool:
    return _Walk(field, list(point), facts).failing(point) is None


def _solved_equation(field: Field, facts: Sequence[Fact]) -> tuple[str, Poly, list[Poly]] | None:
    """A parameter that an equation gives as a polynomial in the others: its name, that value, and the substitution."""
    if all(g.op == "name" for g in field.generators):
        for poly in (fact.poly for fact in facts if fact.signs == NULL):
            for k, (generator, x) in enumerate(zip(field.generators, variables := field.ring.gens())):
                if (slope := poly.derivative(k)).is_constant() and slope:
                    value = x - poly / slope
                    return generator.args[0], value, [*variables[:k], value, *variables[k + 1 :]]
    return None


def points(field: Field, parameters: Sequence[str], facts: Sequence[Fact], moves: int = 400) -> Iterator[Point]:
    """Points at which the facts hold, the plainest first."""
    if solved := _solved_equation(field, facts):  # No single coordinate can move along it.
        name, value, images = solved
        rest = [Fact(fact.name, fact.poly.compose(*images), fact.signs) for fact in facts]
        for point in points(field, parameters, rest, moves):
            yield {**point, name: value(*(point[g.args[0]] for g in field.generators))}
        return
    walk = _Walk(field, parameters, facts)
    moves = min(moves, 12 + 400_000 // (1 + sum(len(fact.poly) for fact in facts)))
    point = dict.fromkeys(parameters, ONE)
    for step in range(moves):
        if step % 60 == 20 + len(parameters) % 30:
            point = (walk.linear_start() if step % 120 < 60 else None) or {
                p: walk.rng.choice(_SIZES) for p in parameters
            }
        failing = walk.failing(point)
        if failing is None:
            yield point
        involved = sorted(expr.names(*field.occurring(failing.poly))) if failing and step % 3 != 2 else []
        point = walk.move(point, walk.rng.choice(involved or parameters))
