"""The common rule, on integers: for a positive matrix A and v > 0, the sign of Mv is the verdict.

M is A in continuous time and A - I in discrete time. The largest real part of M's eigenvalues lies between the least
and the greatest (Mv)ᵢ/vᵢ, and that of a principal submatrix is no greater. A positive factor changes no sign, so A, I
and v may all be given in whole numbers.
"""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from exactpos.checker.reading import need


class Rows(NamedTuple):
    """Row i has `values[i]` in the columns `places[i]`, which count from 1, and 0 elsewhere."""

    values: Sequence[Sequence[int]]
    places: Sequence[Sequence[int]]


def is_positive(a: Rows, continuous: bool) -> bool:
    """No entry is negative, except on the diagonal in continuous time."""
    for i, (values, places) in enumerate(zip(*a), 1):
        negative = [j for x, j in zip(values, places) if x < 0]
        if negative and not (continuous and negative == [i]):
            return False
    return True


def transposed(a: Rows) -> Rows:
    columns: list[list[int]] = [[] for _ in a.values]
    rows: list[list[int]] = [[] for _ in a.values]
    for i, (values, places) in enumerate(zip(*a), 1):
        for x, j in zip(values, places):
            columns[j - 1].append(x)
            rows[j - 1].append(i)
    return Rows(columns, rows)


def image_signs(a: Rows, shift: int, v: Sequence[int]) -> set[int]:
    """The signs of (A - shift·I)v, in the rows where v is not 0."""
    weight = [0, *v].__getitem__
    image = (sum(map(mul, values, map(weight, places))) - shift * own for values, places, own in zip(*a, v) if own)
    return {(x > 0) - (x < 0) for x in image}


def verdict(weights: set[int], image: set[int], *, may_have_zeros: bool) -> str:
    """From the signs of v and of Mv. A v with zeros speaks of a submatrix, so it can only show instability."""
    need(weights == {1} or (weights == {0, 1} and may_have_zeros), "the witness is not positive")
    need(image == {1} or (len(image) == 1 and weights == {1}), "the product with the witness has no single sign")
    return {-1: "stable", 0: "boundary", 1: "unstable"}[min(image)]
