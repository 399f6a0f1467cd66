"""Gain regions against closed loops that are built in fractions, or sampled by mpmath."""

from fractions import Fraction

import mpmath
import pytest
import sympy

import exactpos as ep
import oracles
from families import TIMES, exercised, matrix, seeded
from membership import WANTS, confirm_region, near, within


def feedback(b, k, c, d):
    """BK(I - DK)⁻¹C; None where the loop is not defined."""
    loop = sympy.eye(len(c)) - sympy.Matrix(oracles.times(d, k))
    return oracles.times(oracles.times(b, k), oracles.times(oracles.fractions(loop.inv()), c)) if loop.det() else None


@seeded(50)
def test_random_loops(rng):
    time, n, want = rng.choice(TIMES), rng.randint(1, 3), rng.choice(WANTS)
    state, (inputs, outputs) = rng.random() < 0.25, rng.choice([(1, 1), (1, 1), (1, 1), (1, 2), (2, 1)])
    a = oracles.shifted([[x / 3 for x in row] for row in matrix(rng, n, low=0)], Fraction(time == "continuous"))
    b, c, d = matrix(rng, n, inputs, -1), matrix(rng, outputs, n, -1), matrix(rng, outputs, inputs, zeros=0.6)
    bounds = {"A": a} if rng.random() < 0.8 else {"A_min": a, "A_max": oracles.plus(a, [[Fraction(1, 8)] * n] * n)}
    model = "standard" if "A" in bounds else "interval"
    want = "positive-stable" if (model, want) == ("interval", "stable") else want
    result = exercised(ep.gain(ep.System.of(model, time=time, B=b, C=c, D=d, **bounds), state=state, want=want))
    if state:
        c, d = [[int(i == j) for j in range(n)] for i in range(n)], [[0] * inputs] * n

    def holds_at(point):
        k = [[point.get("K", point.get(f"K_{i + 1}_{j + 1}")) for j in range(len(c))] for i in range(inputs)]
        if (added := feedback(b, k, c, d)) is None:
            return False
        loop = {key: oracles.plus(bound, added) for key, bound in bounds.items()}
        return ep.check(ep.System.of(model, time=time, **loop), want=want).holds

    confirm_region(rng, result, holds_at)


@seeded(10)
def test_sampled_loops(rng):
    n, want, step = rng.randint(1, 2), rng.choice(WANTS), rng.choice([Fraction(1), Fraction(1, 10)])
    a = oracles.shifted(matrix(rng, n, low=rng.choice([0, 0, -2])), rng.randint(0, 3))
    b, c = matrix(rng, n, 1, low=0), matrix(rng, 1, n, low=0)
    result = exercised(ep.gain(ep.System(a, b, c, time="continuous"), step=step, want=want), certified=False)
    ends = [end for piece in result.region for end in (piece.lower, piece.upper) if end.is_finite]
    with mpmath.workdps(80):
        whole = mpmath.matrix([[oracles.real(x) for x in row + own] for row, own in zip(a, b)] + [[0] * (n + 1)])
        held = mpmath.expm(whole * oracles.real(step))
        for k in [Fraction(-7, 11), Fraction(1, 13), *(x for end in ends for x in near(end)[:2])]:
            loop = held[:n, :n] + held[:n, n] * mpmath.matrix([[oracles.real(k * x) for x in c[0]]])
            roots = mpmath.eig(loop)[0]
            found = {"positive": min(loop) > -1e-70, "stable": max(map(abs, roots)) - 1 < -1e-70}
            assert any(within(piece, k, {}) for piece in result.region) == all(map(found.get, want.split("-"))), k


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("A=[0.5295 0.2050; 0.1025 0.7345]; B=[0.0349; 0.1630]; C=[1 1]", "Interval.Ropen(-205/326, 2078105/2458994)"),
        ("A=[0.5]; B=[0]; C=[1]; D=[1]", "Interval(-oo, oo) - {1}"),
        ("A=[2]; B=[0]; C=[1]", "EmptySet"),
        ("A=[1.5]; B=[1]; C=[1]; D=[1]", "Union(Interval.open(-oo, -1), Interval(3, oo))"),
    ],
)
def test_gains_worked_by_hand(system, expected):
    assert exercised(ep.gain(system, time="discrete")).set == sympy.sympify(expected)


def test_an_irrational_number_that_cancels_in_the_loop_is_no_fault():
    result = ep.gain("A=[(a - a)*pi]; B=[1]; C=[1]", time="discrete")
    assert result.holds
    with pytest.raises(ep.NoCertificate, match="irrational"):
        result.certificate()


@pytest.mark.parametrize(
    ("formula", "want", "decimal"),
    [
        ("-sqrt(a)^2", "positive-stable", "a ≥ 0"),
        ("1/a", "positive", "(-∞, 0) ∪ (0, ∞)"),
        ("1/a", "positive-stable", "(-∞, 0) ∪ (1, ∞)"),
    ],
)
def test_a_gain_that_is_set_to_a_formula_keeps_its_domain(formula, want, decimal):
    result = ep.gain("A=[-1]; B=[1]; C=[1]", time="continuous", set={"K": formula}, want=want)
    assert decimal in str(exercised(result, certified="sqrt" not in formula))


def test_a_gain_that_is_a_quotient_of_parameters_is_certified():
    result = ep.gain("A=[-1]; B=[1]; C=[1]", time="continuous", set={"K": "a/b"}, assume="b > 0")
    assert exercised(result).to_json()["conditions"] == ["a < b"]


def test_poles_in_the_feedthrough_are_certified():
    plant = "A=[-0.5 0.25; 1/2 -1/b]; B=[-b b-1; 0.5 0]; C=[0.3 1]; D=[b/(1+b) b/(1+a)]"
    assert exercised(ep.gain(plant, time="continuous", assume="a, b > 0")).holds


def test_a_sampled_plant_whose_pole_is_assumed_away():
    """The loop is e^(-a) + K(1 - e^(-a))/a, which is 1 at K = a."""
    result = ep.gain("A=[-a]; B=[1]; C=[1]", time="continuous", step=1, assume="a > 0")
    a, k = sympy.symbols("a K")
    assert [all(c.subs({a: 2, k: x}) for c in result.conditions) for x in (-1, 0, 1, 2)] == [False, True, True, False]


def test_sampling_keeps_a_pole_that_cancels():
    found = ep.gain("A=[-1/(1+1/p)]; B=[0]; C=[1]", time="continuous", step=1, want="positive").conditions
    assert [all(c.subs("p", value) for c in found) for value in (-1, 0, 1)] == [False, False, True]
