"""What HiGHS makes of the program in floats. Its "optimal", "infeasible" and failures are all only hints."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse
from flint import fmpq
from scipy.optimize import linprog

from exactpos.exact.matrices.matrix import Floats
from exactpos.feedback.program import Program

# Each column starts with this many of its sign requirements for each input, and gains those that a solution breaks.
_FIRST_ROWS = 8
_ROUNDS = 30
_PRINTED_ENTRIES = 60


def _floats(rows: Iterable[Iterable[fmpq | None]]) -> Floats:
    return np.array([[np.inf if x is None else int(x.p) / int(x.q) for x in row] for row in rows])


class Proposer:
    """The variables are d, then z column by column, then the sum s of the zⱼ, then a margin t."""

    def __init__(self, program: Program) -> None:
        """Raises OverflowError where floats cannot hold the plant."""
        self.n, self.p = program.n, program.inputs
        self.g, self.h = _floats([r.g for r in program.requirements]), _floats([r.h for r in program.requirements])
        self.m, self.b = _floats(program.m), self.g[: self.n]
        self.size = max(np.abs(self.m).max(), 1e-100)
        norms = np.abs(self.g).sum(axis=1, keepdims=True)
        moving = norms[:, 0] > 0
        self.unit_g, self.unit_h = self.g[moving] / norms[moving], self.h[moving] / norms[moving]
        self.active = np.zeros(self.unit_h.shape, dtype=bool)
        # A stable loop has small entries, so the rows that bind are likely to be tight where least squares puts them.
        guess = np.linalg.lstsq(self.b, -np.where(np.isfinite(self.h[: self.n]), self.h[: self.n], 0), rcond=None)[0]
        self._activate(self.unit_h + self.unit_g @ guess, np.inf)

    def _activate(self, slack: Floats, below: float) -> bool:
        """Take in the tightest rows of each column; whether there were any."""
        slack = np.where(self.active, np.inf, slack)
        rows = np.argsort(slack, axis=0)[: _FIRST_ROWS * self.p]
        columns = np.broadcast_to(np.arange(self.n), rows.shape)
        wanted = slack[rows, columns] < below
        self.active[rows[wanted], columns[wanted]] = True
        return bool(wanted.any())

    def _solve(self, *, centred: bool, roomy: bool = False) -> Any:
        """Maximise the margin of the decay; if `centred`, of d too; and if `roomy`, of every sign requirement too."""
        n, p = self.n, self.p
        t, room = n + n * p + p, self.size / max(np.abs(self.b).max(), 1e-100) / n * roomy
        decay = np.hstack([self.m / self.size, np.zeros((n, n * p)), self.b / self.size, np.ones((n, 1))])
        floor = np.hstack([-np.eye(n), np.zeros((n, t - n)), np.full((n, 1), float(centred))])
        sums = np.hstack([np.zeros((p, n)), np.tile(np.eye(p), n), -np.eye(p), np.zeros((p, 1))])
        equalities = np.vstack([sums, np.arange(t + 1) < n])
        for _ in range(_ROUNDS):
            i, j = np.nonzero(self.active)
            values = np.column_stack([-self.unit_h[i, j], -self.unit_g[i], np.full(len(i), room)])
            places = np.column_stack([j, n + p * j[:, None] + np.arange(p), np.full(len(i), t)])
            signs = scipy.sparse.csr_matrix(
                (values.ravel(), places.ravel(), np.arange(len(i) + 1) * (p + 2)), (len(i), t + 1)
            )
            rows = scipy.sparse.vstack([scipy.sparse.csr_matrix(decay), scipy.sparse.csr_matrix(floor), signs])
            bounds = [(None, None)] * t + [(None, 1)]
            found = linprog(
                -np.eye(1, t + 1, t)[0],
                rows,
                np.zeros(rows.shape[0]),
                equalities,
                [0] * p + [n],
                bounds,
                options={"presolve": False},
            )
            if found.status != 0:
                return None
            d, z = found.x[:n], found.x[n : n + n * p].reshape(n, p).T
            slack = np.where(np.isfinite(self.unit_h), self.unit_h * d + self.unit_g @ z - room * found.x[t], np.inf)
            if not self._activate(slack, -1e-9 - 0.25 * room * max(found.x[t], 0)):
                break
        if centred and n * p <= _PRINTED_ENTRIES and found.x[t] > 0:
            return self._modest(rows, equalities, found.x[t] / 2) or found
        return found

    def _modest(self, rows: Any, equalities: Floats, margin: float) -> Any:
        """The widest margin may come with a needlessly large gain. This trades half of it for the least Σ|z|."""
        n, count, t = self.n, self.n * self.p, rows.shape[1] - 1
        z, sizes = np.eye(count, t + 1, n), -np.eye(count)
        rows = np.block([[rows.toarray(), np.zeros((rows.shape[0], count))], [z, sizes], [-z, sizes]])
        equalities = np.hstack([equalities, np.zeros((len(equalities), count))])
        bounds = [(None, None)] * t + [(margin, margin)] + [(0, None)] * count
        found = linprog(np.arange(t + 1 + count) > t, rows, np.zeros(len(rows)), equalities, [0] * self.p + [n], bounds)
        return found if found.status == 0 and self.seems_admitted(self._gain(found)) else None

    def _gain(self, found: Any) -> Floats:
        return np.asarray(
            found.x[self.n : self.n * (1 + self.p)].reshape(self.n, self.p).T / found.x[: self.n].clip(min=1e-6)
        )

    def centred_gain(self, *, roomy: bool) -> Floats | None:
        """A gain with a wide margin of decay; if `roomy`, also away from every sign requirement."""
        found = self._solve(centred=True, roomy=roomy)
        if found is None or found.x[: self.n].min() <= 0:
            return None
        gain = self._gain(found)
        return gain if np.abs(gain).max() < 1e100 else None

    def decaying(self, k: Floats) -> Floats | None:
        """y > 0 that seems to have yᵀ(M + BK) < 0."""
        y = np.linalg.lstsq((self.m + self.b @ k).T, -np.ones(self.n), rcond=0)[0]
        return np.asarray(y / y.max()) if np.isfinite(y).all() and y.min() > 0 else None

    def seems_admitted(self, k: Floats) -> bool:
        return bool((self.g @ k + self.h >= -1e-12 * self.size).all())

    def weights(self) -> list[Floats]:
        """Candidates for y: one that shows the most stable closed loop to be stable, and the program's dual."""
        if (found := self._solve(centred=False)) is None:
            return []
        dual = (-found.ineqlin.marginals[: self.n]).clip(min=0)
        candidates = [self.decaying(self._gain(found)), dual / dual.max() if dual.max() > 0 else None]
        return [y for y in candidates if y is not None]
