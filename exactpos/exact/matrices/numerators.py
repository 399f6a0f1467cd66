"""The entries of a rational matrix as whole numbers over one denominator, quickly enough for millions."""

import functools
import math
from decimal import Context, Decimal, Inexact

import numpy as np

from exactpos.exact.matrices.matrix import LARGEST, SMALLEST, Decimals, Matrix

# Past this, one denominator makes every entry longer than its own text.
_DIGITS = 60
# No two decimals of so few digits have the same nearest double.
_SURE_DIGITS = 15


def _short(values: Decimals) -> tuple[list[int], int] | None:
    """Two exact doubles have a correctly rounded quotient, so where that is an entry's double, it is the entry."""
    largest = np.abs(values.floats).max()
    for places in range(23):  # 10²² is the last power of ten that a double holds
        unit = float(10**places)
        if largest * unit >= 10**_SURE_DIGITS - 1:
            break
        if all((np.rint(part * unit) / unit == part).all() for part in (values.floats[:100], values.floats)):
            return np.rint(values.floats * unit).astype(np.int64).tolist(), 10**places
    return None


def _of_decimals(values: Decimals) -> tuple[list[int], int] | None:
    sizes = np.abs(values.floats)
    if not SMALLEST <= sizes.min() <= sizes.max() <= LARGEST:
        return None
    digits = 17 if values.texts is None else max(map(len, values.texts))
    if (values.texts is None or digits <= _SURE_DIGITS) and (found := _short(values)):
        return found
    places = max(0, digits - math.floor(math.log10(sizes.min())))
    if places + math.log10(max(sizes.max(), 1)) > _DIGITS:
        return None
    exact = Context(prec=2 * _DIGITS, traps=[Inexact])
    texts = map(repr, map(float, values.floats)) if values.texts is None else values.texts
    numerators = [int(Decimal(text).scaleb(places, exact).to_integral_exact(context=exact)) for text in texts]
    common = functools.reduce(math.gcd, numerators, 10**places)
    for k, x in enumerate(numerators):  # in place, to hold one list at a time
        numerators[k] = x // common
    return numerators, 10**places // common


def over_one_denominator(matrix: Matrix) -> tuple[list[int], int] | None:
    """The numerators of the stored entries, and their denominator. None if those would be long, or are not numbers.

    >>> from flint import fmpq
    >>> over_one_denominator(Matrix.from_rows([[fmpq(1, 2), fmpq(-2, 3)]]))
    ([3, -4], 6)
    """
    if isinstance(matrix.values, Decimals):
        return _of_decimals(matrix.values)
    if matrix.trees:
        return None
    denominator = 1
    for own in {int(x.q) for x in matrix.exact}:
        if (denominator := math.lcm(denominator, own)) > 10**_DIGITS:
            return None
    numerators = [int((x * denominator).p) for x in matrix.exact]
    return (numerators, denominator) if max(map(abs, numerators)) < 10**_DIGITS else None
