"""`verify` blesses only the claim, and the system, that it was asked about."""

import json

import pytest
import sympy

import exactpos as ep


@pytest.mark.parametrize(("name", "text"), [("π", "[pi]"), ("k²", "[k^2]")])
def test_a_name_that_two_parsers_would_read_differently(name, text):
    certificate = ep.check(sympy.Matrix([[sympy.Symbol(name)]]), time="continuous").certificate()
    assert ep.verify(certificate).valid
    assert "means something else" in ep.verify(certificate, text, time="continuous").reason


@pytest.mark.parametrize(
    ("text", "assume", "valid"),
    [
        ("[-sqrt(2) 1; 1 -3]", (), True),
        ("[-2^(1/2) 2/2; 1 -3]", (), True),
        ("[-sqrt(3) 1; 1 -3]", (), False),
        ("[-b-a]", ["b > 0", "0 < 2*a"], True),
        ("[-a-b]", ["a > 0", "b >= 0"], False),
        ("[-a-b*a/a]", "a, b > 0", False),
    ],
)
def test_systems_are_compared_by_their_values(text, assume, valid):
    own = ("[-a-b]", "a, b > 0") if assume else ("[-sqrt(2) 1; 1 -3]", ())
    certificate = ep.check(own[0], time="continuous", assume=own[1]).certificate()
    assert ep.verify(certificate, text, time="continuous", assume=assume).valid is valid


def test_a_region_without_a_point_may_be_empty():
    certificate = ep.region("[a-b]", time="continuous").certificate()
    assert "if there are any" not in ep.verify(certificate).statement
    certificate["proof"]["witness"] = {"a": "1", "b": "0"}
    assert "does not lie in the region" in ep.verify(certificate).reason
    del certificate["proof"]["witness"]
    assert "if there are any" in ep.verify(certificate).statement


def test_a_hidden_divisor_is_named():
    certificate = ep.check("[-1+0*(1/(k-1))]", time="continuous").certificate()
    assert ep.verify(certificate).statement.endswith("values that make a divisor 0 are left out: (k - 1)")


def test_expectations(command, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(ep.check("[1]", time="continuous").certificate()))
    codes = {
        "--expect verdict=unstable --expect positive=true --time continuous": 0,
        "--expect verdict=stable": 1,
        "--expect positive=1": 1,
        "--expect rank=0": 1,
        "--time discrete": 1,
        "--expect verdict": 2,
    }
    assert {line: command("verify", "a.json", *line.split()).code for line in codes} == codes
    assert "--negate does nothing" in command("verify", "a.json", "--negate").err
