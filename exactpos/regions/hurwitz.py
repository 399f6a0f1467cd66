"""Stability conditions that hold whatever the signs of the entries."""

from exactpos.exact.algebra.ratfunc import RatFunc
from exactpos.exact.matrices.determinants import Table, charpoly, leading_minors
from exactpos.stability.polynomials.counts import bilinear


def hurwitz_polynomial(table: Table, continuous: bool) -> list[RatFunc]:
    """The polynomial, highest power first, whose roots must have negative real parts.

    In discrete time it is (1 - s)ⁿ·p((1 + s)/(1 - s)), where p is the characteristic polynomial. Either way all its
    coefficients are positive for a stable matrix.
    """
    p = charpoly(table)
    return p if continuous else list(map(p[0].field, bilinear(p)))


def hurwitz_matrix(q: list[RatFunc]) -> Table:
    """Its leading block of size n - 1, whose determinant vanishes when two roots add up to zero (Orlando's formula)."""
    n, zero = len(q) - 1, q[0] * 0
    return [[q[k] if 0 <= (k := 2 * j - i + 1) <= n else zero for j in range(n - 1)] for i in range(n - 1)]


def lienard_chipart(table: Table, continuous: bool) -> list[RatFunc]:
    """A matrix is stable exactly when these are positive: the coefficients, then every second Hurwitz determinant."""
    q = hurwitz_polynomial(table, continuous)
    return q + (leading_minors(hurwitz_matrix(q))[:0:-2][::-1] if len(table) > 2 else [])
