"""Irrational entries, with margins that follow from identities."""

from fractions import Fraction

import pytest

import exactpos as ep
from exactpos.errors import Undecided
from exactpos.exact.expressions.parser import parse
from exactpos.exact.numbers import reals
from families import HAIR, TIMES, VERDICTS, coupled, exercised, irreducible, seeded, sign, with_roots

ALGEBRAIC = ["1", "sqrt(2)", "sqrt(3)", "(1 + sqrt(5))", "2^(1/3)", "sqrt(2 + sqrt(2))", "sqrt(6)", "cos(pi/5)"]
UNITS = [*ALGEBRAIC, "pi", "exp(1)", "exp(-400)", "sin(1)"]


def in_units(rng, a):
    units = rng.choices(rng.sample(UNITS, 3), k=len(a))
    return [[f"({x})*{units[i]}/{units[j]}" if x and i != j else x for j, x in enumerate(r)] for i, r in enumerate(a)]


@seeded(25)
def test_irrational_units_keep_the_verdict_of_a_positive_system(rng):
    time, margins = rng.choice(TIMES), rng.choices([0, 0, HAIR, -HAIR, Fraction(1, 2)], k=rng.randint(1, 2))
    a, states = coupled(rng, [irreducible(rng, rng.randint(1, 3), time, margin) for margin in margins])
    worst = max(map(sign, margins))
    result = exercised(ep.check(in_units(rng, a), time=time, method="all"), certified=worst != 0)
    assert result.verdict == VERDICTS[worst]
    assert result.tests["minors"].stable == result.tests["schur"].stable == (worst < 0)
    assert set(result.blamed) <= {i for own, margin in zip(states, margins) if sign(margin) == worst for i in own}


@seeded(15)
def test_irrational_units_keep_the_verdict_of_any_system(rng):
    time, margin = rng.choice(TIMES), rng.choice([0, HAIR, -HAIR])
    result = ep.check(in_units(rng, with_roots(rng, rng.randint(2, 3), time, margin)), time=time)
    assert exercised(result, certified=margin != 0).verdict == VERDICTS[sign(margin)]


@pytest.mark.parametrize(
    ("a", "verdict"),
    [
        ("[-sqrt(2) 1; 2 -sqrt(2)]", "boundary"),
        ("[-sqrt(2) sqrt(6); 1 -sqrt(3)]", "boundary"),
        ("[-1 sqrt(2)+sqrt(3); 1 -sqrt(5+2*sqrt(6))]", "boundary"),
        ("[-1 sqrt(2)+sqrt(3); 1+1e-300 -sqrt(5+2*sqrt(6))]", "unstable"),
        ("[-1 sqrt(2)+sqrt(3); 1-1e-300 -sqrt(5+2*sqrt(6))]", "stable"),
        ("[-1 2*cos(pi/5); 1 -(1+sqrt(5))/2]", "boundary"),
        ("[-exp(1) exp(2); 1 -exp(1)]", "boundary"),
        ("[-1 sin(1)^2; 1 cos(1)^2-1]", "boundary"),
        ("[-1 sqrt(2)*sqrt(3)-sqrt(6); 5 0]", "boundary"),
        ("[-exp(-1000)]", "stable"),
        ("[0 sqrt(2); -sqrt(3) 0]", "boundary"),
        ("[0 0 0; 0 -1 exp(-400); 0 1 1]", "unstable"),
        ("[0 0 0; 0 -1 exp(-400); 0 1 exp(-300)]", "unstable"),
        ("[-2 sqrt(2) 1; sqrt(2) -2 sqrt(2); 1 sqrt(2) -3]", "unstable"),
        ("[-2 sqrt(2) 1; sqrt(2) -2 0; 1 0 -1]", "boundary"),
        ("[exp(pi*sqrt(163))-262537412640768744]", "stable"),  # Ramanujan's constant falls short by 7.5e-13
    ],
)
def test_identities(a, verdict):
    result = ep.check(a, time="continuous", method="all")
    assert exercised(result, certified=verdict != "boundary").verdict == verdict


def test_zero_over_zero_is_not_zero():
    with pytest.raises(Undecided):
        reals.sign(parse("(sqrt(8) - 2*sqrt(2))/cos(pi/2)"))
