"""Each valid proof is accepted, its claim is true by the oracle, and the statement says no more than was proved."""

import pytest

from checker.proofs import PROOFS
from checker.truth import is_true
from checker.writing import changed
from exactpos.checker.certificate import examine

CONTINUOUS, DISCRETE = "the continuous-time standard system", "the discrete-time standard system"
BOX = "the discrete-time interval system"
RESERVATIONS = dict.fromkeys(("two gains", "stable alone", "squares", "ray"), ", if there are any such values")
RESERVATIONS["cancelled pole"] = "; values that make a divisor 0 are left out: k"
STATEMENTS = {
    "stable": f"{CONTINUOUS} is positive, and asymptotically stable",
    "boundary": f"{CONTINUOUS} is positive, and exactly on the stability boundary",
    "inertia": f"{CONTINUOUS} is not positive, and unstable",
    "open": "the continuous-time delay system is not positive, and its stability is left open",
    "box depends": f"in {BOX}, every member is positive, and some members are stable and some are not",
    "box unstable": f"in {BOX}, every member is positive, and no member is stable",
    "box member": f"in {BOX}, not every member is positive, and stability is left open",
    "rank 0": "the I-rank is 0, and Mx < 0 has no solution",
    "rank 1": "the I-rank is 1, and Mx < 0 has a solution",
    "some rank": "the I-rank is positive, and Mx < 0 has a solution",
    "decay": f"for {CONTINUOUS}, the gain K = [-3] makes A + BK positive and stable, with real parts below -(1)",
    "bounded": f"for {DISCRETE}, the gain K = [-3/5] makes A + BK positive and stable, with C + DK ≥ 0, "
    "with a spectral radius below 1/2, within its bounds",
    "upper bound": f"for {CONTINUOUS}, no gain K makes A + BK positive and stable, within its bounds",
    "too wide": f"for {BOX}, no gain K makes A + BK positive and stable for every A in the interval",
    "ratios": f"for {DISCRETE}, the spectral radius of the reduced matrix lies in [4/3, 3/2]",
    "growth": f"for {CONTINUOUS}, the growth constant of the reduced matrix lies in [-1, -1]",
    "interval": f"{CONTINUOUS} is positive and stable exactly when k is in [0, 1)",
    "cancelled pole": f"{DISCRETE} is positive exactly when k is in (-oo, 0) ∪ (0, oo)",
    "empty": f"{CONTINUOUS} is positive and stable exactly when k is in the empty set",
    "box region": f"{BOX} with A_min <= A_max is positive and stable for every A in the interval "
    "exactly when k is in [-1/2, 1/2)",
    "ladder region": "the continuous-time rc-ladder system with positive resistances and capacitances "
    "is positive and stable exactly when r is in (0, oo)",
    "output gain": f"the state matrix of {DISCRETE}, closed by u = Ky with K = [K], "
    "is positive and stable exactly when K is in [-1/4, 1/4)",
    "two gains": f"the state matrix of {CONTINUOUS}, closed by u = Kx with K = [K_1_1, K_1_2], "
    "is positive and stable exactly when K_1_2 >= 0 and K_1_1 < 1 and K_1_1 + K_1_2 < 1",
    "stable alone": f"{CONTINUOUS} with a > 0, b > 0 is stable exactly when a*b < 1",
    "squares": f"{DISCRETE} is positive for all allowed values",
    "ray": f"{CONTINUOUS} with 1 > 0 is positive and stable exactly when a is in (b, oo)",
    "line stable": f"in {CONTINUOUS} with k > 0, every member is positive, and every member is stable",
    "one member": f"in {DISCRETE} with a > 0, b > 0, positivity is left open, and some member is not stable",
}


@pytest.mark.parametrize("name", PROOFS)
def test_a_valid_proof_is_accepted(name):
    status, message, _ = examine(PROOFS[name])
    assert status == 0, message


@pytest.mark.parametrize("name", PROOFS)
def test_its_claim_is_true(name):
    assert is_true(PROOFS[name])


@pytest.mark.parametrize("name", STATEMENTS)
def test_the_statement(name):
    assert examine(PROOFS[name]).message == STATEMENTS[name] + RESERVATIONS.get(name, "")


def test_a_gains_region_says_that_it_ignores_the_bounds():
    assert "K = [K] and no bounds," in examine(changed(PROOFS["state gain"], {"system.K_min": "0"})).message


def test_a_name_in_a_bound_is_no_parameter():
    assert examine(changed(PROOFS["ports"], {"system.K_min": "c 0"})).message.startswith(f"{DISCRETE} is positive")


def test_padding_hides_no_assumption():
    padded = ["a > 0" + " \r\n\x1c\x85\u2028" * 100, "a > 5", " " * 400 + "b > 0"]
    message = examine(changed(PROOFS["stable alone"], {"system.assume": padded})).message
    assert "with a > 0 , a > 5, b > 0 is stable" in message


def test_a_long_statement_says_that_it_is_abridged():
    message = examine(changed(PROOFS["stable alone"], {"system.assume": ["a > 0", "b > 0"] * 100})).message
    assert "abridged" in message and len(message) < 500


def test_a_sparse_gain_is_not_spelt_out():
    sparse = {"rows": 1, "columns": 1, "entries": [[1, 1, "-3"]]}
    assert "K = the matrix in the certificate makes" in examine(changed(PROOFS["decay"], {"claim.K": sparse})).message
