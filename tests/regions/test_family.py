"""`check` on a family against `check` on its members."""

import exactpos as ep
from families import assumptions, exercised, model_family, seeded
from membership import exact, member, samples, satisfies


@seeded(60)
def test_the_verdict_covers_every_sampled_member(rng):
    names = ["a", "b", "c"][: rng.choice([1, 1, 2, 2, 3])]
    (model, time, keys), assume = model_family(rng, names), assumptions(rng, names)
    systems = [member(model, time, keys, p) for p in samples(rng, names, 12) if satisfies(assume, p)]
    members = [ep.check(system) for system in systems if system]
    try:
        result = ep.check(ep.System.of(model, time=time, assume=assume, **keys), method="all")
    except ep.InputError:
        assert not members
        return
    exercised(result, certified=result.holds is not None)
    verdicts = {found.verdict.replace("boundary", "unstable") for found in members} - {"undecided"}
    if result.verdict in ("stable", "unstable"):
        assert verdicts <= {result.verdict}
    if result.verdict == "undecided":
        assert len(names) > 1 or model not in ("standard", "companion")
    if result.positive is not False:
        assert all(found.positive for found in members)
    for point, allowed in ((result.stable_at, ["stable"]), (result.unstable_at, ["boundary", "unstable"])):
        assert point or result.verdict != "depends"
        if point and all(x.is_Rational for x in point.values()):
            assert satisfies(assume, exact(point))
            assert ep.check(member(model, time, keys, exact(point))).verdict in [*allowed, "depends"]


def test_members_are_found_along_an_equation():
    result = exercised(ep.check("[p + q/4 - 1/1000]", time="discrete", assume=["p + q = 1", "q < 1/100"]))
    assert (result.verdict, sum(result.stable_at.values()), sum(result.unstable_at.values())) == ("depends", 1, 1)


def test_a_further_bound_does_not_undo_a_deduction():
    """a + 1 > b² + 1 keeps the denominator from 0, with or without b ≥ -1/4, which positivity adds."""
    result = exercised(ep.check("[1/(a+1) 1/4+b; 0 0]", time="discrete", assume="b*b < a"))
    assert (result.positive, result.verdict) == (False, "stable")


def test_a_family_with_no_positive_member_has_no_tests_to_disagree():
    system = "[2*a-1, 2*b-1, 0.25; 1/2, 0.3, 0.5; 0, 1, 1/2]"
    assert ep.check(system, time="discrete", assume="b*a <= 0", method="all").positive is False


def test_a_test_speaks_of_the_positive_members_only():
    text = str(ep.check("[-1 k; -k^2 -1]", time="continuous", assume="-2 < k < 1/2"))
    assert "depends" in text and "Wherever the system is positive, every minor is positive" in " ".join(text.split())
