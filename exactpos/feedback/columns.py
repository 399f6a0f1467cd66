"""The polyhedron over which one column of the gain ranges, and exact linear programs on it."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exactpos.errors import Fault
from exactpos.exact.expressions.expr import HALF, ONE, ZERO
from exactpos.exact.inequalities.simplex import homogeneous, minimise
from exactpos.exact.numbers.rounding import round_nearest
from exactpos.feedback.program import Program, Vector, dot


class Optimum(NamedTuple):
    """The best `point` with the multipliers that prove it; or, with no multipliers, a ray of endless descent."""

    point: Vector
    weights: Vector | None


@dataclass(frozen=True)
class Polyhedron:
    """The k with gk + h ≥ 0, row by row. `origins` numbers the requirement behind each row."""

    g: list[Vector]
    h: Vector
    origins: list[int]

    @staticmethod
    def of(program: Program, j: int) -> "Polyhedron":
        rows = [(number, r.g, h) for number, r in enumerate(program.requirements) if (h := r.h[j]) is not None]
        # A row that always holds keeps the lists from being empty.
        left_sides = [*(g for _, g, _ in rows), [ZERO] * program.inputs]
        return Polyhedron(left_sides, [*(h for _, _, h in rows), ONE], [number for number, _, _ in rows])

    def cut(self, g: Vector, h: fmpq) -> "Polyhedron":
        return Polyhedron([*self.g, g], [*self.h, h], self.origins)

    def contains(self, k: Vector) -> bool:
        return all(dot(g, k) + h >= 0 for g, h in zip(self.g, self.h))

    def some_point(self) -> tuple[Vector | None, Vector | None]:
        """A point; or else multipliers that add the rows up to a negative number."""
        rows = [[*(-x for x in g), -h] for g, h in zip(self.g, self.h)] + [[*[ZERO] * len(self.g[0]), -ONE]]
        x, weights = homogeneous(rows, [False] * len(self.g) + [True])
        return x and [value / x[-1] for value in x[:-1]], weights

    def lowest(self, cost: Vector) -> Optimum:
        """Minimise cost·k over a polyhedron that is not empty, through the dual program, which has few rows."""
        found = minimise(list(zip(*self.g)), cost, self.h)
        return Optimum([-value for value in found.y], found.x)

    def short_point(self) -> Vector:
        """If there is a point, one is chosen entry by entry: short if it has room, exact if it is forced."""
        rest, point = self, []
        for size in range(len(self.g[0]), 0, -1):
            ends = [rest.lowest([fmpq(side), *[ZERO] * (size - 1)]) for side in (1, -1)]
            point.append(value := _central(*(None if end.weights is None else end.point[0] for end in ends)))
            rest = Polyhedron([g[1:] for g in rest.g], [h + g[0] * value for g, h in zip(rest.g, rest.h)], [])
        if not self.contains(point):
            raise Fault("a chosen gain left its polyhedron")
        return point


def _central(low: fmpq | None, high: fmpq | None) -> fmpq:
    """A short decimal well inside a range, which leaves room for the entries after it."""
    if low is None:
        return ZERO if high is None or high > 0 else fmpq(high.ceil() - 2)
    if high is None:
        return ZERO if low < 0 else fmpq(low.floor() + 2)
    if low == high:
        return low
    middle, reach = (low + high) * HALF, (high - low) * 2 / 5
    places = max(0, (reach.q.bit_length() - reach.p.bit_length()) * 3 // 10 - 8)
    while abs(round_nearest(middle, places) - middle) > reach:
        places += 1
    return round_nearest(middle, places)
