"""The verdict on a family."""

from exactpos.exact.expressions import expr
from exactpos.explain.models import introduction, reduction_steps
from exactpos.explain.regions import line
from exactpos.explain.regions.family import point
from exactpos.explain.regions.space import criterion_steps
from exactpos.explain.stability.criteria.methods import trial_steps
from exactpos.explain.stability.positivity import violation_steps
from exactpos.regions.members import FamilyCheck, OnLine
from exactpos.stability.verdicts import Verdict
from exactpos.typeset.steps import Derivation, Listing, Step, details, say, show

_SIGNS = {True: "Every member is positive", False: "Not every member is positive", None: "Positivity is undecided"}
_STABILITY = {
    Verdict.STABLE: "every member is stable",
    Verdict.UNSTABLE: "no member is stable",
    Verdict.DEPENDS: "stability depends on the parameters",
    Verdict.UNDECIDED: "stability is undecided",
}
_DEDUCED = {
    Verdict.STABLE: "The assumptions make each of them positive.",
    Verdict.UNSTABLE: "Under the assumptions they cannot all be positive.",
}


def _answer(found: FamilyCheck) -> list[Step]:
    answer: list[Step] = [say(f"{_SIGNS[found.positive]}, and {_STABILITY[found.verdict]}.")]
    examples = {"stable at": found.evidence.stable_at, "not stable at": found.evidence.unstable_at}
    if rows := [(say(label), say("{}", point(values))) for label, values in examples.items() if values]:
        answer.append(Listing(rows))
    if found.reason:
        answer.append(say("The reason: {}.", found.reason))
    return answer


def _evidence(found: FamilyCheck) -> list[Step]:
    family, evidence = found.family, found.evidence
    if isinstance(evidence, OnLine):
        steps = line.stability_steps(family, evidence.upper)
        if found.verdict is Verdict.DEPENDS:
            region = show("{} ∈ {}", expr.name(family.parameters[0]), line.union(evidence.upper.region))
            steps += [say("It is stable exactly for"), region]
        return steps
    steps = criterion_steps(family, evidence.criterion) if evidence.criterion else []
    return steps + details(say(_DEDUCED[found.verdict])) if found.verdict in _DEDUCED else steps


def derivation(found: FamilyCheck) -> Derivation:
    model, trials, evidence = found.model, found.trials, _evidence(found)
    steps = introduction(model)
    if found.violations:
        steps += violation_steps(model, found.violations)
    if trials:
        steps += reduction_steps(model)
        if not found.positive:
            steps.append(say("The tests speak of the positive members."))
        steps += trial_steps(trials)
    tests_decide = trials and any(outcome.stable is not None for outcome in trials.outcomes.values())
    if found.positive and (tests_decide or found.verdict is Verdict.DEPENDS):
        evidence = [step for step in evidence if not step.detail]
    return Derivation(model.title or "Positivity and stability of a family", _answer(found), steps + evidence)
