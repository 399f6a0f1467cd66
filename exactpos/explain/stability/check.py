"""The verdict on a system without parameters."""

from exactpos.explain.models import introduction, reduction_steps
from exactpos.explain.models.base import state_names
from exactpos.explain.stability import nonpositive
from exactpos.explain.stability.criteria.methods import EXPLANATIONS, trial_steps
from exactpos.explain.stability.criteria.vector import witness_steps
from exactpos.explain.stability.positivity import violation_steps
from exactpos.models import IntervalModel, Model
from exactpos.stability.check import Check, Positive
from exactpos.stability.criteria.methods import Method, Skipped
from exactpos.stability.verdicts import Unanswered, Verdict
from exactpos.typeset.steps import Derivation, Heading, Sentence, Step, details, say

_OF_A_SYSTEM = {
    Verdict.STABLE: "asymptotically stable",
    Verdict.BOUNDARY: "exactly on the stability boundary",
    Verdict.UNSTABLE: "unstable",
    Verdict.UNDECIDED: "its stability is undecided",
}
_OF_AN_INTERVAL = {
    Verdict.STABLE: "every member is stable",
    Verdict.UNSTABLE: "no member is stable",
    Verdict.DEPENDS: "some members are stable and some are not",
    Verdict.UNDECIDED: "stability is undecided",
}


def _headline(found: Check) -> Sentence:
    if isinstance(found.model, IntervalModel):
        members = "Every" if found.positive else "Not every"
        return say(f"{members} member is positive, and {_OF_AN_INTERVAL[found.verdict]}.")
    if found.positive:
        return say(f"The system is positive and {_OF_A_SYSTEM[found.verdict]}.")
    conjunction = "but" if found.verdict is Verdict.STABLE else "and"
    return say(f"The system is not positive, {conjunction} {_OF_A_SYSTEM[found.verdict]}.")


def _positive(route: Positive, model: Model) -> list[Step]:
    steps, outcomes = reduction_steps(model) + trial_steps(route.trials), route.trials.outcomes
    all_skipped = all(isinstance(outcome, Skipped) for outcome in outcomes.values())
    if Method.VECTOR not in outcomes and (route.classification.verdict is not Verdict.STABLE or all_skipped):
        steps += details(Heading(EXPLANATIONS[Method.VECTOR][0]), *witness_steps(route.classification, model.reduced))
    if route.lowest:
        steps += [
            Heading("The smallest member"),
            say(f"So $A_max$ is not stable. Now let $M = {'A_min' if model.continuous else 'A_min - I'}$."),
            *witness_steps(route.lowest, model.lowest),
        ]
    return steps


def derivation(found: Check) -> Derivation:
    model, blamed = found.model, found.blamed
    answer = [_headline(found)]
    if found.reason:
        answer.append(say("The reason: {}.", found.reason))
    elif blamed and model.states > 1:
        template = "To blame: {}, all together." if len(blamed) == model.states else "To blame: {}."
        answer.append(say(template, state_names(model, blamed)))
    steps = introduction(model)
    steps += details(say("This holds, entry by entry.")) if found.positive else violation_steps(model, found.violations)
    if isinstance(found.route, Positive):
        steps += _positive(found.route, model)
    elif not isinstance(found.route, Unanswered):
        steps += nonpositive.route_steps(found.route, model)
    return Derivation(model.title or "Positivity and stability", answer, steps)


def methods_not_run(methods: list[Method], model: Model) -> str:
    which = "no member of this family is" if model.parameters else "the system is not"
    return f"--method {', '.join(methods)} was not run: it holds for positive systems only, and {which} positive"
