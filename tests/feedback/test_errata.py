"""Counterexamples to the theorems on feedback as our copies of the papers print them."""

import pytest
import sympy
from flint import fmpq

import exactpos as ep
import oracles
from exactpos.exact.inequalities.simplex import homogeneous
from families import exercised

METHODS = ("lp", "lmi", "irank")


def solvable(strict, weak):
    """Whether some x has strict·x > 0 and weak·x ≥ 0."""
    rows = [[fmpq(-x) for x in row] for row in strict + weak]
    return homogeneous(rows, [True] * len(strict) + [False] * len(weak))[0] is not None


def test_yang_hu_lemma_4_as_printed_lets_both_alternatives_hold():
    a, b, y1, y2 = [[1, 0]], [[0, 1], [0, -1]], [0], [1, 1]
    assert solvable(a, b) and oracles.image(oracles.transposed(a + b), y1 + y2) == [0, 0]


def test_yang_hu_lemma_4_as_printed_lets_both_alternatives_fail():
    """x₁ > 0 and -x₁ > 0 conflict alone, and the multiplier of x₂ ≥ 0 must be 0."""
    rows = [[fmpq(-1), fmpq(0)], [fmpq(1), fmpq(0)], [fmpq(0), fmpq(-1)]]
    x, y = homogeneous(rows, [True, True, False])
    assert x is None and y[0] == y[1] > 0 == y[2]


def test_yang_hu_lemma_3_needs_a_free_multiplier_for_the_equations():
    """x > 0 conflicts with x = 0, and y₁ + y₃ = 0 has no solution with y₁ ≥ 0 and y₃ > 0."""
    x, (y1, up, down) = homogeneous([[fmpq(-1)], [fmpq(-1)], [fmpq(1)]], [True, False, False])
    assert x is None and y1 > 0 > up - down == -y1


@pytest.mark.parametrize("method", METHODS)
def test_yang_hu_theorem_12_fails_on_their_example_1(method):
    a, b, n = oracles.table("0.5 0 0.6; 0.6 0.8 1.2; 0.8 1 0.8"), [0, 1, 1], 3
    decay = [row + [x] * n for row, x in zip(oracles.shifted(a, 1), b)]
    floor = [[-(i == j) for j in range(2 * n)] for i in range(n)]
    signs = [[-a[i][j] * (k == j) - b[i] * (k == n + j) for k in range(2 * n)] for i in range(n) for j in range(n)]
    assert exercised(ep.irank(decay + floor + signs)).rank == 0
    assert exercised(ep.stabilize(ep.System(a, b, time="discrete"), method=method)).stabilizable


@pytest.mark.parametrize("method", METHODS)
def test_yang_hu_theorems_13_and_14_must_leave_z_free(method):
    for time in ("discrete", "continuous"):
        assert exercised(ep.stabilize("A=[2]; B=[1]", time=time, method=method)).K[0, 0] < 0
        printed = ep.System.of("standard", time=time, A="[2]", B="[1]", K_min="[0]")
        assert exercised(ep.stabilize(printed, method=method)).stabilizable is False


@pytest.mark.parametrize(("i", "j"), [(i, j) for i in range(3) for j in range(3) if i != j])
def test_yang_hu_26_needs_each_of_n_times_n_minus_1_rows(i, j):
    """Any one entry off the diagonal can be the only obstacle, so (n - 1)² rows are too few."""
    a = [[-1 if r == c or (r, c) == (i, j) else 0 for c in range(3)] for r in range(3)]
    result = ep.stabilize(ep.System(a, [int(r != i) for r in range(3)], time="continuous"), method="irank")
    assert result.stabilizable is False
    assert (i + 1, j + 1) in [(m["row"], m["column"]) for m in result.certificate()["proof"]["multipliers"]]


def test_gao_definitions_1_and_3_must_ask_for_a_nonnegative_state():
    """The output x₂ stays nonnegative, though x₁ does not."""
    for time in ("discrete", "continuous"):
        assert not exercised(ep.check("A=[0.5 -1; 0 0.5]; B=[0; 1]; C=[0 1]", time=time)).positive


def test_gao_8_and_18_run_over_all_outputs_and_not_only_n():
    plant = "A=[2]; B=[1]; C=[{}]; D=[{}]"
    for time in ("discrete", "continuous"):
        assert ep.stabilize(plant.format("5", "1"), time=time, method="lmi").stabilizable
        assert exercised(ep.stabilize(plant.format("5; 0", "1; 1"), time=time, method="lmi")).stabilizable is False


def test_mitkowski_13_does_not_hold_for_the_circuit_itself():
    result = ep.gain("A=[-2/3 1/3; 1/6 -1/3]; B=[1/3; 1/6]; C=[1 1]", time="continuous", step=1)
    assert result.region[0].upper == sympy.Rational(1, 2)
    assert abs(result.region[0].lower + sympy.Rational("0.62872903591395")) < 1e-14
