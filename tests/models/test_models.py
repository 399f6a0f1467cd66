"""Each model's positivity theorem and reduction."""

import itertools
from fractions import Fraction

import pytest

import exactpos as ep
import oracles
from families import HAIR, TIMES, VERDICTS, exercised, irreducible, matrix, quartered, seeded, sign, split


def numbered(terms):
    return {f"A{k}": term for k, term in enumerate(terms)}


@seeded(30)
def test_a_positive_model_has_the_verdict_of_its_reduced_matrix(rng):
    model, margin = rng.choice(["delay", "2d", "roesser"]), rng.choice([0, HAIR, -HAIR])
    time, n = rng.choice(TIMES) if model == "delay" else "discrete", rng.randint(2, 4)
    a = irreducible(rng, n, time, margin)
    parts = 3 if model == "2d" else rng.randint(2, 12)
    keys = quartered(a, rng.randint(1, n - 1)) if model == "roesser" else numbered(split(rng, a, parts))
    result = exercised(ep.check(ep.System.of(model, time=time, **keys), method="all"))
    assert (result.positive, result.verdict) == (True, VERDICTS[sign(margin)])


@seeded(20)
def test_discrete_delays_of_any_sign_against_the_roots(rng):
    n, count = rng.randint(1, 2), rng.randint(2, 3)
    terms = [[[x / 3 for x in row] for row in matrix(rng, n)] for _ in range(count)]
    lifted = [[x for term in terms for x in term[i]] for i in range(n)]
    lifted += [[int(i == j) for j in range(n * count)] for i in range(n * count - n)]
    result = exercised(ep.check(ep.System.of("delay", time="discrete", **numbered(terms))))
    assert (result.verdict, result.positive) == (
        oracles.verdict(lifted, "discrete"),
        all(map(oracles.is_positive, terms)),
    )


@pytest.mark.parametrize(
    ("model", "time", "keys", "violation", "verdict"),
    [
        # Each sum is a stable positive system, so the signs must be read before summing.
        ("delay", "continuous", numbered(["[-2]", "[-1]"]), "A1", "stable"),
        ("delay", "continuous", numbered(["[-1]", "[-2]"]), "A1", "undecided"),  # which depends on the delay
        ("delay", "discrete", numbered(["[2]", "[-1.5]"]), "A1", "unstable"),
        ("2d", "discrete", numbered(["[0.3]", "[0.3]", "[-0.3]"]), "A2", "stable"),
        ("2d", "discrete", numbered(["[0]", "[2]", "[-2]"]), "A2", "undecided"),
        ("2d", "discrete", numbered(["[-0.1]", "[1]", "[1]"]), "A0", "unstable"),
        ("roesser", "discrete", quartered([["0.2", "-0.3"], ["0.3", "0.2"]], 1), "A12", "stable"),
        ("interval", "continuous", {"A_min": "[-3 -1; 0 -3]", "A_max": "[-2 1; 1 -2]"}, "A_min", "stable"),
        ("interval", "discrete", {"A_min": "[-2]", "A_max": "[0.5]"}, "A_min", "depends"),
        ("interval", "discrete", {"A_min": "[-1]", "A_max": "[-1]"}, "A_min", "unstable"),
    ],
)
def test_models_that_are_not_positive(model, time, keys, violation, verdict):
    result = exercised(ep.check(ep.System.of(model, time=time, **keys), method="all"))
    assert ([v.matrix for v in result.violations], result.verdict, result.holds) == ([violation], verdict, False)
    assert not result.tests


@seeded(25)
def test_an_interval_against_its_corners(rng):
    time, positive = rng.choice(TIMES), rng.random() < 0.5
    low = [[x / 3 for x in row] for row in matrix(rng, 2, low=0 if positive else -3)]
    low = oracles.shifted(low, Fraction(time == "continuous", 2))
    high = oracles.plus(low, [[x / 4 for x in row] for row in matrix(rng, 2, low=0)])
    corners = itertools.product(*({x, y} for rows in zip(low, high) for x, y in zip(*rows)))
    stable = {oracles.verdict([c[:2], c[2:]], time) == "stable" for c in corners}
    result = exercised(ep.check(ep.System.of("interval", time=time, A_min=low, A_max=high)))
    assert result.positive == oracles.is_positive(low, time)
    expected = "depends" if len(stable) == 2 else "stable" if True in stable else "unstable"
    assert result.verdict in ([expected] if result.positive or expected == "depends" else [expected, "undecided"]) or (
        (expected, result.verdict) == ("unstable", "depends") and not result.positive
    )


@seeded(8)
def test_every_ladder_is_stable_and_has_kirchhoffs_matrix(rng):
    n = rng.randint(1, 5)
    r, c = ([rng.randint(1, 9) * Fraction(10) ** rng.randint(-12, 9) for _ in range(k)] for k in (n + 1, n))
    result = exercised(ep.check(ep.System.of("rc-ladder", resistances=r, capacitances=c), method="all"))
    a = [
        [{-1: 1 / r[i], 0: -1 / r[i] - 1 / r[i + 1], 1: 1 / r[i + 1]}.get(j - i, 0) / c[i] for j in range(n)]
        for i in range(n)
    ]
    assert result.holds and oracles.fractions(result.tests["schur"].chain[0]) == a


@seeded(12)
def test_a_companion_system_against_its_roots(rng):
    time, coefficients = rng.choice(TIMES), matrix(rng, 1, rng.randint(1, 5), high=rng.choice([0, 3]))[0]
    n = len(coefficients)
    a = [[int(j == i + 1) for j in range(n)] for i in range(n - 1)] + [[-x for x in coefficients]]
    result = exercised(ep.check(ep.System.of("companion", time=time, coefficients=coefficients)))
    assert (result.verdict, result.positive) == (oracles.verdict(a, time), oracles.is_positive(a, time))


@pytest.mark.parametrize(
    ("model", "keys", "complaint"),
    [
        ("standard", {"A": "[1 2]"}, "square"),
        ("standard", {"A": "[1 0; 0 1]", "B": "[1; 2; 3]"}, "B must"),
        ("delay", {"A0": "[1]", "A1": "[1]", "A3": "[1]"}, "A2 is missing"),
        ("delay", {"A0": "[1]", "A1": "[1 0; 0 1]"}, "A1 must"),
        ("interval", {"A_min": "[1]", "A_max": "[0]"}, "above A_max"),
        ("interval", {"A_min": "[sqrt(2)]", "A_max": "[1.4]"}, "above A_max"),
        ("rc-ladder", {"resistances": [1, 0], "capacitances": [1]}, "positive"),
        ("rc-ladder", {"resistances": [1, 1], "capacitances": [1, 1]}, "3 resistances"),
    ],
)
def test_misshapen_models_are_refused(model, keys, complaint):
    with pytest.raises(ep.InputError, match=complaint):
        ep.check(ep.System.of(model, time="continuous", **keys))


def test_every_answer_shows_the_polynomial_of_a_companion():
    system = ep.System.of("companion", time="continuous", coefficients=[2, 3])
    assert all("s^2 + 3·s + 2" in " ".join(repr(ask(system)).split()) for ask in (ep.check, ep.spectrum, ep.stabilize))
