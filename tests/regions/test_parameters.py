"""Several parameters: no spare condition, no unnoticed empty region, and cases. The oracles are sampling and cvc5."""

import pytest
import sympy as sp

import exactpos as ep
import parameter_oracles as oracles
from exactpos import limits
from families import exercised, scaled

C = {"time": "continuous"}
a, b, c = sp.symbols("a b c")


@pytest.mark.parametrize("seed", range(10, 10 + scaled(24)))
def test_seeded_families(seed):
    own = oracles.question(seed)
    points, name = oracles.sample(own, 15), own.names[seed % len(own.names)]
    region = exercised(ep.region(own.matrix, want=own.want, **own.options))
    oracles.confirm_region(own, region, points)
    assert not region.holds or True not in oracles.redundancy(own, list(region.conditions))
    solved = ep.region(own.matrix, want=own.want, solve_for=name, **own.options)
    if solved.holds is None:
        assert "degree above 2" in solved.reason
    else:
        oracles.confirm_cases(own, exercised(solved), name, points)
    oracles.confirm_verdict(own, ep.check(own.matrix, **own.options), points)


def test_an_empty_region_has_a_reason_with_a_square():
    """ab ≤ ((a + b)/2)² ≤ 1."""
    result = ep.region("[-a 1; 1 -b]", assume=["a, b > 0", "a + b <= 2"], **C)
    assert (result.holds, result.witness) == (False, None)
    assert result.certificate()["claim"]["conditions"] == ["0 < 0"]
    assert "z3" not in str(result)


def test_what_rests_on_z3_says_so_and_has_the_longer_list_as_its_certificate():
    """Motzkin's polynomial is never negative, and is no sum of squares."""
    entry = "a^4*b^2 + a^2*b^4 - 3*a^2*b^2 + 1"
    result = ep.region(f"[{entry.replace(' ', '')}]", **C)
    assert result.holds is False
    assert "z3" in str(result)
    assert result.certificate()["claim"]["conditions"] != ["0 < 0"]
    verdict = ep.check(f"[{entry.replace(' ', '')}]", **C)
    assert verdict.verdict == "unstable"
    with pytest.raises(ep.NoCertificate, match="z3"):
        verdict.certificate()


def test_assumptions_that_no_point_meets():
    for command in (ep.region, ep.check):
        with pytest.raises(ep.InputError, match="contradict"):
            command("[-a 0; 0 -b]", assume=["a*b > 1", "a + b < 2", "a, b > 0"], **C)


def test_a_factor_that_cannot_vanish_is_dropped():
    assert ep.region("[-(a-b)*((a-b)^2-(a-b)+1)]", **C).conditions == (b < a,)


def test_a_witness_may_be_irrational():
    result = ep.region("[-b]", assume=["a^2 = 2", "0 < a < b"], **C)
    assert result.witness[a] == sp.sqrt(2)
    assert "if there are any" in ep.verify(result.certificate()).statement


def test_past_the_limit_the_answer_says_that_it_may_not_be_minimal(monkeypatch):
    monkeypatch.setattr(limits, "MINIMAL_CONDITIONS", 1)
    result = ep.region("[-1 a; b -1]", **C)
    assert (result.minimal, len(result.conditions)) == (False, 3)
    assert "may follow from the others" in " ".join(str(result).split())


def test_how_much_vaccination_is_enough():
    """R = b(1 - p) < 1: any p serves if b < 1, and else p > 1 - 1/b."""
    result = exercised(ep.region("[-1 b*(1-p); 1 -1]", assume=["b > 0", "0 <= p <= 1"], solve_for="p", **C))
    found = {case.conditions: (case.region[0].lower, case.region[0].lower_closed) for case in result.cases}
    assert found == {(b < 1,): (0, True), (b >= 1,): ((b - 1) / b, False)}
    assert result.region is None
    assert r"\begin{cases}" in result.latex()


def test_cases_with_a_transcendental_number():
    result = ep.region("[-pi b; a -1]", solve_for="b", **C)
    assert {case.region[0].upper for case in result.cases} == {sp.pi / a, sp.oo}


def test_one_interval_is_never_empty_where_its_conditions_hold():
    result = exercised(ep.region("[-1 a; 1 -b]", solve_for="a", **C))
    (piece,) = result.region
    assert (piece.lower, piece.upper, result.conditions) == (0, b, (b > 0,))


@pytest.mark.parametrize(
    ("entry", "assume", "lower", "upper"),
    [
        ("a^2-b", [], -sp.sqrt(b), sp.sqrt(b)),
        ("a^2-b", ["a >= 0"], 0, sp.sqrt(b)),
        ("b-a^2", ["a, b > 0"], sp.sqrt(b), sp.oo),
        ("b-a^2", ["a < 0", "b > 0"], -sp.oo, -sp.sqrt(b)),
        ("c*a^2+a-b", ["a, b, c > 0"], 0, (sp.sqrt(4 * b * c + 1) - 1) / (2 * c)),
    ],
)
def test_ends_in_square_roots_are_certified(entry, assume, lower, upper):
    result = ep.region(f"[{entry}]", assume=assume, solve_for="a", **C)
    (piece,) = result.region
    assert (piece.lower, piece.upper) == (lower, upper)
    assert "sqrt" in str(result.certificate()["claim"]["region"])


@pytest.mark.parametrize(
    ("assume", "change", "reason"),
    [
        (["a >= 0"], {"upper": "0 + sqrt(2*b)"}, "necessary"),
        (["a >= 0"], {"upper_closed": True}, "sufficient"),
        (["a >= 0"], {"upper": "0 - sqrt(b)"}, "necessary"),
        (["a >= 0"], {"lower": "-b"}, "between the roots"),
        (["a >= 0"], {"lower": "-oo"}, "cannot stand"),
        (["a >= 0"], {"upper": "sqrt(b)"}, "must be written"),
        ([], {"lower": "0 - sqrt(2*b)"}, "two roots of one polynomial"),
        ([], {"lower_closed": True}, "like brackets"),
    ],
)
def test_near_misses_with_roots(assume, change, reason):
    certificate = ep.region("[a^2-b]", assume=assume, solve_for="a", **C).certificate()
    certificate["claim"]["region"][0] |= change
    assert reason in ep.verify(certificate).reason


def test_printed_conditions_are_compared_completely(tmp_path):
    """The roots a ± bi lie inside the unit circle exactly if a² + b² < 1."""
    claims = "".join(
        f'[[claim]]\nquantity = "conditions"\nwant = "stable"\nprinted = ["{text}"]\n'
        for text in ("(a^2 + b^2)^2 < 1", "a^2 + b^2 < 1.0001")
    )
    (path := tmp_path / "a.toml").write_text(f'time = "discrete"\nA = "[a b; -b a]"\n{claims}')
    assert [claim.verdict for claim in ep.audit(path).claims] == ["exact", "wrong"]
