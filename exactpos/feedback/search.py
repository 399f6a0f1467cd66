"""A gain, or a conflict: floats first, and our own simplex method behind them.

A positive closed loop is stable exactly when some y > 0 has yᵀ(M + BK) < 0, and for a given y that is one inequality on
each column of K. So a good y splits the problem into small exact ones; and a y ≥ 0 for which no column can get below 0
is Motzkin's proof that there is no gain.
"""

import contextlib
from collections.abc import Iterator

import numpy as np
from flint import fmpq

from exactpos.errors import Fault
from exactpos.exact.expressions.expr import ONE, ZERO
from exactpos.exact.inequalities.simplex import minimise
from exactpos.exact.matrices.matrix import Floats
from exactpos.exact.matrices.products import exactly
from exactpos.feedback.columns import Optimum, Polyhedron
from exactpos.feedback.program import Conflict, Program, Vector, dot
from exactpos.feedback.proposals import Proposer
from exactpos.stability.verdicts import Verdict
from exactpos.stability.witnesses.rational import classify, rationals

Gain = list[Vector]

_MOST_PLACES = 12
_IMPROVEMENTS = 4


def _by_columns(columns: list[Vector]) -> Gain:
    return [list(row) for row in zip(*columns)]


def _rounded(program: Program, proposer: Proposer, centre: Floats) -> Gain | None:
    """A float gain, rounded to as few places as still work."""
    for places in range(_MOST_PLACES + 1):
        whole = np.rint(centre * 10.0**places)
        if proposer.seems_admitted(whole / 10.0**places):
            k = [[fmpq(int(x), 10**places) for x in row] for row in whole.tolist()]
            if program.admits(k) and classify(program.closed(k), program.level).verdict is Verdict.STABLE:
                return k
    return None


def _near(program: Program, y: Vector, guide: Gain) -> Gain | None:
    """For y > 0: short columns that keep an eighth of the guide's margin in yᵀ(M + BK) < 0, if there are any."""
    (slope, offsets), columns = program.prices(y), []
    for j, column in enumerate(zip(*guide)):
        margin = -dot(slope, list(column)) - offsets[j]
        polyhedron = Polyhedron.of(program, j).cut([-x for x in slope], -offsets[j] - margin / 8)
        if margin <= 0 or polyhedron.some_point()[0] is None:
            return None
        columns.append(polyhedron.short_point())
    return _by_columns(columns)


def _from_floats(program: Program, proposer: Proposer) -> Gain | None:
    for roomy in (True, False):
        if (centre := proposer.centred_gain(roomy=roomy)) is None:
            continue
        if k := _rounded(program, proposer, centre):
            return k
        if (y := proposer.decaying(centre)) is not None and (
            k := _near(program, exactly(y), list(map(exactly, centre)))
        ):
            return k
    return None


class _Exact:
    """The search once every column is known to have some admissible value."""

    def __init__(self, program: Program, polyhedra: list[Polyhedron], start: list[Vector]) -> None:
        self.program, self.polyhedra, self.start = program, polyhedra, start
        self.generators: list[tuple[int, Vector, bool]] = [(j, k, False) for j, k in enumerate(start)]

    def priced(self, y: Vector) -> Conflict | list[Vector]:
        """The conflict if no column can get below 0; else the best value of each column."""
        (slope, offsets), best, below = self.program.prices(y), [], False
        weights: dict[tuple[int, int], fmpq] = {}
        for j, polyhedron in enumerate(self.polyhedra):
            point, own = optimum = polyhedron.lowest(slope)
            if own is None or dot(slope, point) + offsets[j] < 0:
                self.generators.append((j, point, own is None))
                below = True
            weights |= {(origin, j): weight for origin, weight in zip(polyhedron.origins, own or []) if weight}
            best.append(self._along(j, optimum, slope, offsets[j], max(y)))
        return best if below else Conflict(y, weights)

    def _along(self, j: int, optimum: Optimum, slope: Vector, offset: fmpq, scale: fmpq) -> Vector:
        if optimum.weights is not None:
            return optimum.point
        length = (2 * abs(dot(slope, self.start[j]) + offset) + scale) / -dot(slope, optimum.point)
        return [x + length * ray for x, ray in zip(self.start[j], optimum.point)]

    def improved(self, y: Vector) -> Conflict | Gain | None:
        """Policy iteration: the best columns for y give a closed loop, which is stable or gives the next y."""
        for _ in range(_IMPROVEMENTS):
            if isinstance(best := self.priced(y), Conflict):
                return best
            classification = classify(self.program.closed(k := _by_columns(best)), self.program.level)
            if classification.verdict is Verdict.STABLE:
                return k
            y = rationals(classification.covector() or y)
        return None

    def generated(self) -> Conflict | Gain:
        """Dantzig and Wolfe's column generation, which ends since there are finitely many vertices and rays."""
        program, n, b = self.program, self.program.n, self.program.b.dense()
        while True:
            columns = [
                [dot(b[i], k) + (ZERO if ray else program.m[i][j]) for i in range(n)] for j, k, ray in self.generators
            ]
            rows = [[*row, *(fmpq(int(i == other)) for other in range(n))] for i, row in enumerate(zip(*columns))]
            # Each column's first point has a weight of at least 1, which keeps d positive.
            found = minimise(rows, [-sum(row[:n], ONE) for row in rows])
            if found.x is None:
                if isinstance(conflict := self.priced([-value for value in found.y]), Conflict):
                    return conflict
                continue
            d, z = [ONE] * n, [list(k) for k in self.start]
            for weight, (j, k, ray) in zip(found.x, self.generators):
                d[j] += ZERO if ray else weight
                z[j] = [total + weight * x for total, x in zip(z[j], k)]
            return _by_columns([[x / d[j] for x in z[j]] for j in range(n)])


def shortened(program: Program, k: Gain) -> Gain:
    """From any gain that works, one whose entries are short wherever they have room."""
    classification = classify(program.closed(k).transposed, program.level)
    if (
        classification.verdict is not Verdict.STABLE
        or (short := _near(program, classification.witness.rationals, k)) is None
    ):
        raise Fault("a gain that should stabilise does not")
    return short


def _proposed(proposer: Proposer | None, n: int) -> Iterator[Vector]:
    for y in proposer.weights() if proposer else ():
        for parts in (10, 10**12):
            yield [fmpq(round(weight * parts)) for weight in y.tolist()]
    yield [ONE] * n


def search(program: Program) -> Conflict | Gain:
    """A gain with short entries, or the multipliers that rule one out."""
    proposer = None
    with contextlib.suppress(OverflowError, ValueError), np.errstate(all="ignore"):
        if k := _from_floats(program, working := Proposer(program)):
            return k
        proposer = working
    polyhedra, start = [Polyhedron.of(program, j) for j in range(program.n)], []
    for j, polyhedron in enumerate(polyhedra):
        point, weights = polyhedron.some_point()
        if point is None:
            return Conflict(
                [ZERO] * program.n, {(origin, j): w for origin, w in zip(polyhedron.origins, weights or []) if w}
            )
        start.append(point)
    exact, found = _Exact(program, polyhedra, start), None
    with np.errstate(all="ignore"):
        for y in _proposed(proposer, program.n):
            if found := exact.improved(y):
                break
    found = found or exact.generated()
    return found if isinstance(found, Conflict) else shortened(program, found)
