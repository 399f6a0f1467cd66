"""Enclosures against mpmath at 1,500 digits, and against fractions."""

import operator
from fractions import Fraction

import mpmath
import pytest

import oracles
from exactpos.checker.expressions import Algebra
from exactpos.checker.numbers import balls
from exactpos.checker.numbers.balls import Ball
from exactpos.checker.numbers.exponentials import exponential
from exactpos.checker.numbers.values import inverse, sign
from exactpos.checker.reading import Imprecise
from families import seeded


@pytest.fixture(autouse=True)
def precision():
    with mpmath.workdps(1_500):
        yield


def fraction(rng, size=10):
    return Fraction(rng.randint(-1000 * size, 1000 * size), rng.choice([1000, 999, 1024, 7001]))


def ball(rng, bits):
    """With its ends and a point between."""
    low, high = sorted([fraction(rng), fraction(rng)])
    return Ball(low, high, bits), [low, high, (low + high) / 2]


def divide(a, b):
    return a * inverse(b)


def holds(enclosure, x):
    return oracles.real(enclosure.low) <= x <= oracles.real(enclosure.high)


def is_tight(enclosure, x, bits):
    return holds(enclosure, x) and oracles.real(enclosure.high - enclosure.low) < max(1, abs(x)) / 2 ** (bits - 4)


@seeded(5)
def test_arithmetic_holds_every_result_even_at_few_bits(rng):
    for _ in range(50):
        (a, xs), (b, ys), c = ball(rng, rng.choice([0, 3, 64])), ball(rng, 3), fraction(rng)
        results = [(abs(a), map(abs, [*xs, *[0] * (xs[0] < 0 < xs[1])])), (-a, [-x for x in xs])]
        for op in (operator.add, operator.sub, operator.mul, divide):
            if op is not divide or (b.low * b.high > 0 and c):
                results += [(op(a, b), [op(x, y) for x in xs for y in ys])]
                results += [(op(a, c), [op(x, c) for x in xs]), (op(c, b), [op(c, y) for y in ys])]
        assert all(found.low <= x <= found.high for found, values in results for x in values)


@pytest.mark.parametrize(("low", "high"), [(-1, 1), (0, 1), (-1, 0)])
def test_an_interval_that_touches_zero_has_no_sign_and_no_inverse(low, high):
    for use in (sign, inverse, lambda x: balls.root(x, 2, 64)):
        with pytest.raises(Imprecise):
            use(Ball(Fraction(low), Fraction(high), 64))


@pytest.mark.parametrize("bits", [*range(1, 70), 256, 1024, 4096])
def test_pi(bits):
    assert is_tight(balls.pi(bits), mpmath.pi, bits)


@seeded(5)
def test_roots(rng):
    for _ in range(20):
        x, order, bits = (
            abs(fraction(rng)) * Fraction(10) ** rng.randint(-40, 40),
            rng.randint(2, 9),
            rng.choice([4, 256]),
        )
        found = balls.root(x, order, bits)
        assert found.low**order <= x <= found.high**order and found.high - found.low <= Fraction(1, 2**bits)
        wide = balls.root(Ball(x + 1, 2 * x + 2, bits), order, bits)
        assert wide.low**order <= x + 1 and 2 * x + 2 <= wide.high**order


@pytest.mark.parametrize("function", ["exp", "sin", "cos"])
@seeded(3)
def test_functions_at_points(rng, function):
    huge = fraction(rng, 10**90 if function != "exp" else 2_000)
    for x, bits in [
        (huge, 64),
        (0, 64),
        (fraction(rng), 1024),
        *((fraction(rng), rng.randint(1, 64)) for _ in range(9)),
    ]:
        exact = getattr(mpmath, function)(oracles.real(Fraction(x)))
        found = balls.elementary(function, x, bits)
        assert is_tight(found, exact, bits) if bits >= 64 else holds(found, exact)


@pytest.mark.parametrize("function", ["exp", "sin", "cos"])
@seeded(3)
def test_functions_on_wide_intervals(rng, function):
    for low, high in (sorted([fraction(rng), fraction(rng)]), (0, 50_000), (-50_000, 0)):
        found = balls.elementary(function, Ball(Fraction(low), Fraction(high), 64), 64)
        points = [low, high, Fraction(low + high, 2)]
        assert all(holds(found, getattr(mpmath, function)(oracles.real(x))) for x in points)


def test_the_sine_of_a_very_wide_interval_stays_small():
    found = balls.elementary("sin", Ball(Fraction(0), Fraction(10**99), 64), 64)
    assert (found.low, found.high) == (-1, 1)


@pytest.mark.parametrize(
    "text",
    ["-2**2 + pi", "1 - 2 - sqrt(3)", "12/2/sqrt(3)*5", "exp(-sin(1)**2)/cos(pi/3)", "(1 + sqrt(5))**7 - exp(1)**0"],
)
def test_the_text_of_a_value_means_what_it_does_in_python(text):
    exact = eval(text, vars(mpmath).copy())
    assert is_tight(Algebra({}, 256)(text), exact, 230)


def test_a_fractional_power():
    assert is_tight(Algebra({}, 256)("5**(2/3)"), mpmath.cbrt(25), 250)


@pytest.mark.parametrize("size", [599, 600, 601, 1_201, 5_000])
def test_long_numbers(size):
    threes = (10**size - 1) // 3
    assert Algebra({})(f"-1{'0' * size}/{'3' * size}7") == Fraction(-(10**size), 10 * threes + 7)


def test_a_root_just_below_a_whole_number():
    assert balls.root(4 - Fraction(1, 10**30), 2, 4).low < 2


@pytest.mark.parametrize("function", ["exp", "sin", "cos"])
@pytest.mark.parametrize("bits", [1, 2, 3])
def test_the_tail_of_a_series_that_is_cut_short(function, bits):
    for x in (Fraction(k, 8) for k in range(-16, 17)):
        assert holds(balls.elementary(function, x, bits), getattr(mpmath, function)(oracles.real(x)))


def test_a_ball_has_no_truth_value():
    with pytest.raises(TypeError):
        bool(Ball(-1, 1, 64))


@seeded(20)
def test_the_matrix_exponential(rng):
    n, size, bits = rng.randint(1, 4), rng.choice([1, 1, 30]), rng.choice([1, 8, 64, 256])
    g = [[fraction(rng, size) if rng.random() < 0.6 else 0 for _ in range(n)] for _ in range(n)]
    with mpmath.workdps(200):
        exact = mpmath.expm(mpmath.matrix([[oracles.real(Fraction(x)) for x in row] for row in g]))
        slack, largest = mpmath.mpf(10) ** -120, max(1, mpmath.norm(exact, mpmath.inf))
        for i, row in enumerate(exponential(g, bits)):
            for j, entry in enumerate(row):
                low, high = (oracles.real(Fraction(end)) for end in balls.ends(entry))
                assert low - slack <= exact[i, j] <= high + slack
                assert size > 1 or high - low < 4 * largest / 2**bits


def test_the_exponential_of_an_interval_holds_both_ends():
    ((found,),) = exponential([[Ball(Fraction(1, 2), 1, 64)]], 64)
    assert holds(found, mpmath.exp(0.5)) and holds(found, mpmath.e)
