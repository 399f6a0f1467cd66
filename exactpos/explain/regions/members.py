"""The verdict on a family."""

from exactpos.explain.models import describe, positivity_theorem
from exactpos.explain.notation import capitalised
from exactpos.explain.regions import line, space
from exactpos.explain.regions.family import opening, point, subject_of
from exactpos.explain.regions.intervals import inequalities
from exactpos.explain.stability.criteria.methods import trial_steps
from exactpos.explain.stability.positivity import violations
from exactpos.regions.line import Line
from exactpos.regions.members import FamilyCheck, OnLine
from exactpos.regions.sampling import InSpace
from exactpos.stability.criteria.methods import Method
from exactpos.stability.verdicts import Verdict
from exactpos.typeset.steps import Derivation, Heading, Listing, Step, say

_SIGNS = {True: "always positive", False: "not always positive", None: "not known to be always positive"}
_STABILITY = {
    Verdict.STABLE: "it is asymptotically stable for all allowed values of the parameters",
    Verdict.UNSTABLE: "it is asymptotically stable for no allowed values of the parameters",
    Verdict.DEPENDS: "its stability depends on the parameters",
    Verdict.UNDECIDED: "its stability is undecided",
}


def _stable_for(found: FamilyCheck, word: str = "So") -> list[Step]:
    evidence = found.evidence
    if not isinstance(evidence, OnLine) or found.verdict is not Verdict.DEPENDS or not evidence.upper.region:
        return []
    start = say(f"{word} {subject_of(found.family).noun} is asymptotically stable if and only if")
    return [start, inequalities(evidence.upper.region, line.variable(found.family))]


def _evidence(found: FamilyCheck) -> list[Step]:
    family, evidence = found.family, found.evidence
    if isinstance(evidence, OnLine):
        own = Line(family)
        return line.stability_steps(family, evidence.upper, own.defined(own.assumed()))
    return space.stability_steps(family, evidence.criterion) if evidence.criterion else []


def _tests(found: FamilyCheck) -> list[Step]:
    if not found.trials:
        return []
    subject = subject_of(found.family)._replace(is_always_positive=bool(found.positive))
    return [*describe(found.model).reduction, *trial_steps(found.trials, subject)]


def derivation(found: FamilyCheck) -> Derivation:
    model = found.model
    headline = say(f"The system is {_SIGNS[found.positive]}, and {_STABILITY[found.verdict]}.")
    if not model.has_states:
        headline = say(
            capitalised(
                _STABILITY[found.verdict].replace("it is", f"{subject_of(found.family).noun} is").replace("its ", "")
            )
            + "."
        )
    points = {"stable at": found.evidence.stable_at, "not stable at": found.evidence.unstable_at}
    examples = [(say(label), say("{}", point(values))) for label, values in points.items() if values]
    remarks = [say("The reason is that {}.", found.reason)] if found.reason else []
    if isinstance(found.evidence, InSpace) and found.evidence.by_solver:
        remarks.append(say("That this holds for all values rests on the solver z3, which works in exact arithmetic."))
    signs: list[Step] = [violations(model, found.violations)] if found.violations and model.has_states else []
    reason = [step for step in (*signs, *_tests(found), *_stable_for(found, "Altogether,")) if not step.detail]
    steps = [*opening(found.family), *([positivity_theorem(model)] if model.has_states else []), *signs]
    if found.positive and model.has_states:
        steps.append(say("This holds for all allowed values of the parameters."))
    evidence = _evidence(found)
    if not found.positive and found.verdict in (Verdict.STABLE, Verdict.UNSTABLE) and model.has_states:
        reason += [say("For all values, positive or not, the reason is as follows."), *evidence] if evidence else []
    if not evidence or not found.trials or list(found.trials.outcomes) != [Method.MINORS]:
        steps += _tests(found)
    if evidence:
        steps += [Heading("Stability"), *evidence, *_stable_for(found)]
    steps += [Heading("Result"), headline, *(say("It is {} {}.", *example) for example in examples), *remarks]
    answer: list[Step] = [headline, *([Listing(examples)] if examples else []), *remarks]
    return Derivation(model.title or "Positivity and stability", answer, steps, reason)
