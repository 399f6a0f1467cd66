"""Witnesses proposed in floating point. Nothing here decides anything."""

import contextlib
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq

from exactpos.exact.matrices.matrix import Floats, Matrix

_DENSE_STATES = 300
_PARTS = np.array([1, 2, 4, 10, 1e2, 1e3, 1e4, 1e6, 1e9, 1e12])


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

        # A stable Metzler matrix needs no pivoting, so a symmetric ordering keeps the fill-in low. Each
        # column of a panel takes work space as long as the matrix.
        options = {"SymmetricMode": True}
        return splu(self.m.T, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, panel_size=2, options=options)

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
        yield from self._seeming(np.ones((1, self.n)), -1)
        v = self.solve(self.diagonal)
        if v is not None and v.min() > 0:
            yield from self._seeming(_shortened(v, v.min()), -1)

    def growing(self) -> Iterator[Floats]:
        """Vectors y ≥ 0 that seem to have yᵀM > 0 wherever y > 0.

        If wᵀM > 0, the positive part of w is one: dropping negative weights only raises the other columns.
        """
        yield from self._seeming(np.ones((1, self.n)), 1)
        w = self.solve(np.where(self.diagonal == 0, 1, np.abs(self.diagonal)), left=True)
        if w is not None and w.max() > 0:
            y = w.clip(min=0)
            yield from self._seeming(_shortened(y, y.max()), 1)

    def _seeming(self, vectors: Floats, sign: int) -> Floats:
        """Those rows whose products seem to have this sign wherever the row is positive."""
        with np.errstate(all="ignore"):
            images = ((self.m if sign < 0 else self.m.T) @ vectors.T).T
        seeming: Floats = vectors[((images * sign > 0) | (vectors == 0)).all(axis=1)]
        return seeming


def _shortened(vector: Floats, unit: float) -> Floats:
    """As rows: the vector in whole multiples of ever smaller parts of a unit, and at last as it is."""
    with np.errstate(all="ignore"):
        parts = _PARTS[vector.max() < 2.0**53 / _PARTS * unit]
        return np.concatenate([np.rint(vector / unit * parts[:, None]), vector[None]])
