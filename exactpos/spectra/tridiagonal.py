"""Tridiagonal systems: Mitkowski 2000, (19) and Theorem 2."""

from typing import NamedTuple

from flint import fmpq

from exactpos.exact.algebra.ratfunc import simplified
from exactpos.exact.algebra.roots import square_root
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import HALF, ONE, PI, ZERO, Entry
from exactpos.exact.matrices.matrix import Matrix
from exactpos.exact.numbers import reals

_COSINES: dict[fmpq, Entry] = {
    HALF: ZERO,
    fmpq(1, 3): HALF,
    fmpq(1, 4): square_root(HALF),
    fmpq(1, 6): square_root(fmpq(3, 4)),
}


class Bands(NamedTuple):
    """The entries below, on and above the diagonal: Mitkowski's a, b and c."""

    a: list[Entry]
    b: list[Entry]
    c: list[Entry]

    @staticmethod
    def of(matrix: Matrix) -> "Bands | None":
        """None unless the matrix is tridiagonal with no zero beside the diagonal."""
        n, offsets = matrix.rows, abs(matrix.row - matrix.col)
        if n < 2 or (offsets > 1).any() or (offsets == 1).sum() != 2 * n - 2:
            return None
        return Bands(
            [matrix[i + 1, i] for i in range(n - 1)],
            [matrix[i, i] for i in range(n)],
            [matrix[i, i + 1] for i in range(n - 1)],
        )

    @property
    def is_uniform(self) -> bool:
        return all(value == band[0] for band in self for value in band)

    def eigenvalue(self, k: int) -> Entry:
        """The k-th largest eigenvalue of a uniform matrix."""
        return uniform_eigenvalue(self.a[0], self.b[0], self.c[0], fmpq(k, len(self.b) + 1))

    def bounds(self) -> list[Entry]:
        """The ends of (20), for positive neighbours."""
        angle = fmpq(1, len(self.b) + 1)
        extremes = [[extreme(band, key=reals.in_order) for band in self] for extreme in (min, max)]
        return [uniform_eigenvalue(a, b, c, angle) for a, b, c in extremes]


def uniform_eigenvalue(a: Entry, b: Entry, c: Entry, angle: fmpq) -> Entry:
    """b + 2√(ac)·cos(angle·π), where a and c are positive."""
    side, angle = (ONE, angle) if angle <= HALF else (-ONE, 1 - angle)
    mean = a
    if a != c:
        product = simplified(expr.mul(a, c))
        mean = square_root(product) if isinstance(product, fmpq) else expr.power(product, HALF)
    cosine = _COSINES.get(angle, expr.call("cos", expr.mul(angle, PI)))
    return b if cosine == ZERO else simplified(expr.add(b, expr.mul(2 * side, mean, cosine)))
