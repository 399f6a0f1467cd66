"""Where the eigenvalues of any real matrix lie, by the tests of Routh and Hurwitz and of Schur and Cohn."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

from exactpos import limits
from exactpos.errors import Undecided
from exactpos.exact.determinants import charpoly
from exactpos.exact.expr import ZERO
from exactpos.render.steps import Step, say, show
from exactpos.stability.charpoly import listed
from exactpos.stability.subject import Subject

Sign = Callable[[Any], int]


def routh(coefficients: Sequence[Any], sign: Sign) -> tuple[str, list[Any]]:
    """The verdict on a monic polynomial in continuous time, and the first column of its table, up to the first 0 in it.

    A row of zeros means roots in pairs ±s, and the derivative of the row above takes its place.
    """
    upper, lower, verdict = list(coefficients[0::2]), list(coefficients[1::2]), "stable"
    column = [upper[0]]
    for degree in range(len(coefficients) - 1, 0, -1):
        if not any(map(sign, lower)):
            verdict = "boundary" if verdict == "stable" else verdict
            lower = [x * (degree - 2 * k) for k, x in enumerate(upper) if 2 * k < degree]
        column.append(lower[0])
        if (side := sign(lower[0])) <= 0:
            verdict = "unstable"
        if side == 0:
            break
        ratio = upper[0] / lower[0]
        upper, lower = lower, [x - ratio * y for x, y in itertools.zip_longest(upper[1:], lower[1:], fillvalue=ZERO)]
    return verdict, column


def schur_cohn(coefficients: Sequence[Any], sign: Sign) -> tuple[str, list[Any]]:
    """The verdict on a monic polynomial in discrete time, and its reflection coefficients as far as they are needed.

    A polynomial that is its own reflection has all roots in the closed disc exactly when its derivative has (Cohn).
    """
    p, verdict, reflections = list(coefficients), "stable", []
    while len(p) > 1:
        reflections.append(k := p[-1] / p[0])
        reduced = [x - k * y for x, y in zip(p[:-1], reversed(p))]
        if not any(map(sign, reduced)):
            verdict, reduced = "boundary", [x * (len(p) - 1 - i) for i, x in enumerate(p[:-1])]
        elif sign(1 - k * k) <= 0:
            return "unstable", reflections
        p = [x / reduced[0] for x in reduced]
    return verdict, reflections


_ROUTH = {
    "stable": "All of it is positive, so every root has a negative real part.",
    "boundary": (
        "It is positive, but only after a derivative replaced a row of zeros. So the rightmost roots are on the "
        "imaginary axis."
    ),
    "unstable": "Not all of it is positive, so some root has a positive real part.",
}
_SCHUR_COHN = {
    "stable": "All lie between $-1$ and 1, so every root is inside the unit circle.",
    "boundary": (
        "Each lies between $-1$ and 1, or belongs to a polynomial that is its own reflection. So the outermost "
        "roots are on the unit circle."
    ),
    "unstable": "The last does not lie between $-1$ and 1, so some root is outside the unit circle.",
}


def locate(subject: Subject, discrete: bool) -> tuple[str, list[Step]]:
    """The verdict on a subject without a shift, and its steps."""
    subject.within(limits.ROOT_COUNT_STATES)
    coefficients = charpoly(subject.table)
    if not subject.field and len(coefficients) ** 2 * max(c.height_bits() for c in coefficients) > 10**8:
        raise Undecided("the characteristic polynomial is too long for an exact count of its roots")
    verdict, numbers = (schur_cohn if discrete else routh)(coefficients, subject.sign)
    is_whole = len(numbers) + discrete == len(coefficients)
    return verdict, [
        say("The characteristic polynomial $s^n + … + a_1 s + a_0$ has the coefficients"),
        listed(coefficients),
        say(
            f"The reflection coefficients of the Schur-Cohn recursion {'are' if is_whole else 'begin with'}"
            if discrete
            else f"The first column of its Routh-Hurwitz table {'is' if is_whole else 'begins with'}"
        ),
        show("{}", numbers),
        say((_SCHUR_COHN if discrete else _ROUTH)[verdict]),
    ]
