"""Each test's heading and steps."""

from collections.abc import Callable
from typing import Any

from exactpos.explain.notation import Subject
from exactpos.explain.stability.criteria import charpoly, iminors, lp, lyapunov, minors, schur, triangular, vector
from exactpos.stability.criteria.methods import Method, Skipped, Trials
from exactpos.typeset.steps import Heading, Step, details, say

EXPLANATIONS: dict[Method, tuple[str, Callable[[Any, Trials, Subject], list[Step]]]] = {
    Method.VECTOR: ("A positive vector", vector.steps),
    Method.MINORS: ("Leading principal minors", minors.steps),
    Method.SCHUR: ("Schur complements", schur.steps),
    Method.TRIANGULAR: ("Triangular form", triangular.steps),
    Method.CHARPOLY: ("Characteristic polynomial", charpoly.steps),
    Method.IRANK: ("I-rank", iminors.steps),
    Method.LP: ("Linear program", lp.steps),
    Method.LYAPUNOV: ("Diagonal Lyapunov matrix", lyapunov.steps),
}


def trial_steps(trials: Trials, subject: Subject) -> list[Step]:
    shown: list[Step] = []
    for method, outcome in trials.outcomes.items():
        title, steps = EXPLANATIONS[method]
        shown += [Heading(title)] if len(trials.outcomes) > 1 else details(Heading(title))
        if isinstance(outcome, Skipped):
            shown.append(say("The test {} was not made: {}.", method.value, outcome.reason))
        else:
            shown += steps(outcome, trials, subject)
    return shown
