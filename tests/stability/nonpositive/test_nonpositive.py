"""Systems that are not positive, against their roots."""

from fractions import Fraction

import pytest

import exactpos as ep
import oracles
from families import HAIR, TIMES, VERDICTS, exercised, matrix, rescaled, seeded, sign, with_roots


@seeded(60)
def test_small_integers_which_often_make_zero_rows(rng):
    time, n = rng.choice(TIMES), rng.randint(1, 5)
    a = [[rng.choice([-1, -1, 0, 0, 0, 1]) for _ in range(n)] for _ in range(n)]
    result = exercised(ep.check(a, time=time, method="all"))
    assert (result.verdict, result.positive) == (oracles.verdict(a, time), oracles.is_positive(a, time))
    assert bool(result.tests) == result.positive


@seeded(40)
def test_repeated_roots_on_and_near_the_boundary(rng):
    time, margin = rng.choice(TIMES), rng.choice([0, 0, HAIR, -HAIR])
    a = rescaled(rng, with_roots(rng, rng.randint(1, 7), time, margin), rng.choice([0, 0, 200]))
    assert exercised(ep.check(a, time=time)).verdict == VERDICTS[sign(margin)]


@seeded(6)
def test_large_matrices(rng):
    time, n = rng.choice(TIMES), rng.choice([14, 25, 70])
    margin = rng.choice([Fraction(1, 7), Fraction(-1, 7), *[0, HAIR, -HAIR] * (n < 20)])
    a = rescaled(rng, with_roots(rng, n, time, margin), decades := rng.choice([0, 0, 4]))
    result = exercised(ep.check(a, time=time))
    # Past the exact root count, floats must find a Lyapunov function, which bad scaling can prevent.
    assert result.verdict == VERDICTS[sign(margin)] or (result.verdict == "undecided" and n > 60 and decades)


@pytest.mark.parametrize(
    ("time", "coefficients", "verdict"),
    [
        ("continuous", [2, 1, 1], "unstable"),  # positive coefficients are not enough
        ("continuous", [1, 1, 1], "boundary"),  # (s + 1)(s² + 1)
        ("continuous", [1, 0, 2, 0], "boundary"),  # (s² + 1)²
        ("continuous", [4, 0, 0, 0], "unstable"),  # ±1 ± i
        ("continuous", [0, 0, 1, 0], "boundary"),  # s²(s² + 1)
        ("continuous", [3, 2, 2, 1], "unstable"),  # a zero pivot in a row that is not zero
        ("discrete", [1, 3, 3], "boundary"),  # (z + 1)³
        ("discrete", [1, "5/2"], "unstable"),  # (z + 2)(z + 1/2), its own reflection
        ("discrete", [1, 1, 1, 1], "boundary"),  # fifth roots of unity
        ("discrete", ["1/2", "3/2"], "boundary"),  # (z + 1)(z + 1/2)
    ],
)
def test_singular_cases_of_the_tables(time, coefficients, verdict):
    assert exercised(ep.check(ep.System.of("companion", time=time, coefficients=coefficients))).verdict == verdict


@seeded(20)
def test_violations_name_every_negative_entry(rng):
    time, n = rng.choice(TIMES), rng.randint(2, 3)
    parts = {
        "A": matrix(rng, n, low=-1),
        "B": matrix(rng, n, 2, low=-1),
        "C": matrix(rng, 1, n),
        "D": matrix(rng, 1, 2),
    }
    result = exercised(ep.check(ep.System(**parts, time=time), want="positive"))
    expected = [
        (key, i, j, x)
        for key, part in parts.items()
        for i, row in enumerate(part, 1)
        for j, x in enumerate(row, 1)
        if x < 0 and (key, i, time) != ("A", j, "continuous")
    ]
    assert [(v.matrix, v.row, v.column, oracles.fraction(v.value)) for v in result.violations] == expected
    assert result.holds == (not expected)


def test_a_routh_column_is_whole():
    """For s⁴ + 2s³ + 3s² + 4s + 5 it is 1, 2, (2·3 - 4)/2, (1·4 - 2·5)/1 and 5."""
    text = repr(ep.check("[0 1 0 0; 0 0 1 0; 0 0 0 1; -5 -4 -3 -2]", time="continuous"))
    assert [line.split()[2] for line in text.splitlines() if "│" in line] == ["1", "2", "1", "-6", "5"]


def test_a_method_that_cannot_apply_is_named(command):
    assert "--method minors was not run" in command("check", "[-2]", "--time", "discrete", "--method", "minors").err
