"""How many roots lie on each side of the stability boundary, by Sturm's chains. No case is singular."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from exactpos.exact.algebra.ratfunc import Scalar
from exactpos.exact.expressions.expr import ZERO
from exactpos.stability.criteria.matrix import sign_of
from exactpos.stability.verdicts import Verdict

Coefficients = list[Scalar]  # with the highest power first


class RootCounts(NamedTuple):
    """With multiplicity."""

    stable: int
    boundary: int
    unstable: int

    @property
    def verdict(self) -> Verdict:
        if self.unstable:
            return Verdict.UNSTABLE
        return Verdict.BOUNDARY if self.boundary else Verdict.STABLE


def bilinear(p: Sequence[Scalar]) -> Coefficients:
    """(1 - s)ⁿ·p((1 + s)/(1 - s)), whose roots are left of the imaginary axis where those of p are in the unit disc."""
    q, power = [p[0]], [1]
    for coefficient in p[1:]:  # Horner's rule, with `power` the coefficients of (1 - s)ᵏ
        power = [b - a for a, b in zip([*power, 0], [0, *power])]
        q = [a + b + coefficient * c for a, b, c in zip([*q, ZERO], [ZERO, *q], power)]
    return q


def _trimmed(p: Sequence[Scalar]) -> Coefficients:
    return list(itertools.dropwhile(lambda c: not sign_of(c), p))


def _remainder(a: Coefficients, b: Coefficients) -> Coefficients:
    while len(a) >= len(b):
        factor = a[0] / b[0]
        a = _trimmed([x - factor * y for x, y in itertools.zip_longest(a[1:], b[1:], fillvalue=ZERO)])
    return a


def _cauchy_index(below: Coefficients, above: Coefficients) -> tuple[int, Coefficients]:
    """The index of above/below over the real line, and their greatest common divisor."""
    chain = [below]
    while above:
        chain.append([c / (above[0] * sign_of(above[0])) for c in above])
        above = [-c for c in _remainder(*chain[-2:])]
    at_right = [sign_of(p[0]) for p in chain]
    at_left = [sign if len(p) % 2 else -sign for sign, p in zip(at_right, chain)]
    left, right = (sum(a != b for a, b in itertools.pairwise(signs)) for signs in (at_left, at_right))
    return left - right, chain[-1]


def _real_roots(p: Coefficients) -> int:
    if len(p) < 2:
        return 0
    distinct, repeated = _cauchy_index(p, [c * (len(p) - 1 - k) for k, c in enumerate(p[:-1])])
    return distinct + _real_roots(repeated)


def count_roots(p: Sequence[Scalar], continuous: bool) -> RootCounts:
    """On the imaginary axis q is, but for a power of i, f - ig with real f and g.

    The roots on the axis are the real roots of their common divisor, and the Cauchy index of g/f is the number on the
    left less the number on the right (the theorem of Routh and Hurwitz).

    >>> from flint import fmpq
    >>> count_roots(list(map(fmpq, [1, 2, 3, 4, 5])), continuous=True)
    RootCounts(stable=2, boundary=0, unstable=2)
    """
    q = _trimmed(p if continuous else bilinear(p))  # Each degree that is lost is a root at -1.
    turned = [c if k % 4 < 2 else -c for k, c in enumerate(q)]
    f = [ZERO if k % 2 else c for k, c in enumerate(turned)]
    index, common = _cauchy_index(f, _trimmed([c if k % 2 else ZERO for k, c in enumerate(turned)]))
    off_axis = len(q) - 1 - _real_roots(common)
    return RootCounts((off_axis + index) // 2, len(p) - 1 - off_axis, (off_axis - index) // 2)
