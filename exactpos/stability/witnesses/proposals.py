"""Witnesses proposed in floating point. Nothing here decides anything."""

import contextlib
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq

from exactpos.exact.matrices.matrix import Floats, Matrix

_DENSE_STATES = 300


class Approximation:
    """The test matrix in doubles, dense or sparse as suits it."""

    def __init__(self, matrix: Matrix, floats: Floats, shift: float) -> None:
        n = self.n = matrix.rows
        self.sparse = n > _DENSE_STATES and len(floats) < n * n // 20
        self.m: Any
        if self.sparse:
            import scipy.sparse

            self.m = scipy.sparse.csr_matrix((floats, matrix.col, matrix.starts), shape=(n, n))
            self.m = self.m - shift * scipy.sparse.identity(n, format="csr")
        else:
            self.m = floats.reshape(n, n).copy() if len(floats) == n * n else np.zeros((n, n))
            if len(floats) < n * n:
                self.m[matrix.row, matrix.col] = floats
            self.m[np.diag_indices(n)] -= shift
        self.diagonal: Floats = self.m.diagonal()

    @staticmethod
    def of(matrix: Matrix, shift: fmpq) -> "Approximation | None":
        if matrix.floats is None or shift.p.bit_length() - shift.q.bit_length() > 400:
            return None
        return Approximation(matrix, matrix.floats, int(shift.p) / int(shift.q))

    @cached_property
    def _factors(self) -> Any:
        from scipy.sparse.linalg import splu

        # A stable Metzler matrix needs no pivoting, so a symmetric ordering keeps the fill-in low.
        options = {"SymmetricMode": True}
        return splu(self.m.T, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options=options)

    def solve(self, rhs: Floats, *, left: bool = False) -> Floats | None:
        with contextlib.suppress(np.linalg.LinAlgError, RuntimeError), np.errstate(all="ignore"):
            if self.sparse:
                x = self._factors.solve(rhs, "N" if left else "T")
            else:
                x = np.linalg.solve(self.m.T if left else self.m, rhs)
            return np.asarray(x) if np.isfinite(x).all() else None
        return None

    def decaying(self) -> Iterator[Floats]:
        """Vectors v > 0 that seem to have Mv < 0, the shortest to write first."""
        if self.diagonal.max() >= 0:
            return
        if self._seems(np.ones(self.n), -1):
            yield np.ones(self.n)
        v = self.solve(self.diagonal)
        if v is not None and v.min() > 0:
            yield from (short for short in _shortened(v, v.min()) if self._seems(short, -1))

    def growing(self) -> Iterator[Floats]:
        """Vectors y ≥ 0 that seem to have yᵀM > 0 wherever y > 0.

        If wᵀM > 0, the positive part of w is one: dropping negative weights only raises the other columns.
        """
        if self._seems(np.ones(self.n), 1):
            yield np.ones(self.n)
        w = self.solve(np.where(self.diagonal == 0, 1, np.abs(self.diagonal)), left=True)
        if w is not None and w.max() > 0:
            y = w.clip(min=0)
            yield from (short for short in _shortened(y, y.max()) if self._seems(short, 1))

    def _seems(self, vector: Floats, sign: int) -> bool:
        with np.errstate(all="ignore"):
            image = self.m @ vector if sign < 0 else self.m.T @ vector
        return bool((image[vector > 0] * sign > 0).all())


def _shortened(vector: Floats, unit: float) -> Iterator[Floats]:
    """The vector in whole multiples of ever smaller parts of a unit, and at last as it is."""
    for parts in (1, 2, 4, 10, 1e2, 1e3, 1e4, 1e6, 1e9, 1e12):
        if vector.max() < 2.0**53 / parts * unit:
            yield np.rint(vector / unit * parts)
    yield vector
