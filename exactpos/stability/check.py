"""Is this system, which has no parameters, positive and stable?"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from exactpos.errors import Undecided
from exactpos.models import IntervalModel, Model
from exactpos.render.answer import Answer
from exactpos.render.jsonform import Deferred
from exactpos.render.steps import Derivation, Heading, Step, details, say, show
from exactpos.stability import nonpositive, positivity, vector
from exactpos.stability.irrational import classify
from exactpos.stability.methods import run_tests
from exactpos.stability.nonpositive import Decision
from exactpos.stability.subject import Subject

WANTS = ("positive-stable", "stable", "positive")


def holds(want: str, positive: bool | None, stable: bool | None) -> bool | None:
    needed = [value for word, value in (("positive", positive), ("stable", stable)) if word in want]
    return False if False in needed else all(needed) or None


def introduction(model: Model) -> list[Step]:
    """The system and its positivity theorem, as a document begins."""
    steps: list[Step] = [say("The system is from {}.", model.source.rstrip("."))] if model.source else []
    steps += model.definition()
    if model.labels:
        steps.append(say("It has the {}, in this order.", model.state_names(list(range(model.states)))))
    if model.assumptions:
        steps.append(say("Assume " + ", ".join(["{}"] * len(model.assumptions)) + ".", *model.assumptions))
    return details(*steps, model.positivity_theorem())


def reduction_steps(model: Model, name: str = "") -> list[Step]:
    """From a positive system to the matrix M of the tests."""
    if model.continuous:
        return [*details(*model.reduction()), say(f"The test matrix is $M = {name or model.symbol}$.")]
    shown: list[Step] = (
        [say("That is,"), show("M = {}", model.reduced.shifted(model.shift))] if model.states <= 14 else []
    )
    return [
        *details(*model.reduction()),
        say(f"The test matrix is $M = {name or model.symbol} - I$."),
        *details(*shown),
    ]


def _positive(model: Model, methods: Sequence[str]) -> tuple[Decision, dict[str, Any]]:
    finding = classify(model.reduced, model.shift)
    subject = Subject.of(model.reduced, model.shift, finding)
    verdict, proof = finding.verdict, {"route": "positive", "matrix": Deferred(finding.proof)}
    tests, steps = run_tests(subject, methods, verdict == "stable")
    if methods and "vector" not in methods and (verdict != "stable" or all("skipped" in t for t in tests.values())):
        steps += details(Heading(vector.TITLE), *vector.steps(finding, subject))
    if isinstance(model, IntervalModel) and verdict != "stable":
        lowest = classify(model.lowest, model.shift)
        proof["lowest"] = Deferred(lowest.proof)
        verdict = "depends" if lowest.verdict == "stable" else "unstable"
        steps += [
            Heading("The smallest member"),
            say(f"So $A_max$ is not stable. Now let $M = A_min{' - I' * (not model.continuous)}$."),
            *vector.steps(lowest, Subject.of(model.lowest, model.shift)),
        ]
    blamed = () if finding.verdict == "stable" else tuple(finding.blamed(finding.verdict))
    return Decision(verdict, proof, [*reduction_steps(model), *steps], blamed, finding=finding), tests


def _headline(model: Model, positive: bool, verdict: str) -> str:
    if isinstance(model, IntervalModel):
        stability = {
            "stable": "every member is stable",
            "unstable": "no member is stable",
            "depends": "some members are stable and some are not",
        }
        return (
            f"{'Every' if positive else 'Not every'} member is positive, and "
            f"{stability.get(verdict, 'stability is undecided')}."
        )
    stability = {
        "stable": "asymptotically stable",
        "boundary": "exactly on the stability boundary",
        "unstable": "unstable",
        "undecided": "its stability is undecided",
    }
    start = "positive and" if positive else "not positive, but" if verdict == "stable" else "not positive, and"
    return f"The system is {start} {stability[verdict]}."


def check(model: Model, methods: Sequence[str], want: str = WANTS[0]) -> Answer:
    broken = positivity.violations(model.constrained())
    facts: dict[str, Any] = {"positive": not broken, "violations": Deferred(positivity.as_facts, broken)}
    tests: dict[str, Any] = {}
    reason = "the members that were tried are not stable, but others may be"
    try:
        if any(place.matrix.startswith("A") for place in broken):
            decision = nonpositive.decide(model)
            if isinstance(model, IntervalModel) and decision.verdict == "boundary":
                decision = replace(decision, verdict="unstable")
        else:
            decision, tests = _positive(model, methods)
    except Undecided as error:
        decision, reason = Decision("undecided", {"route": "none"}, []), str(error)
    verdict = decision.verdict
    facts |= {"verdict": verdict, "tests": tests, "blamed": [i + 1 for i in decision.blamed]}
    answer: list[Step] = [say(_headline(model, not broken, verdict))]
    if verdict == "undecided":
        facts["reason"] = reason
        answer.append(say("The reason: {}.", reason))
    elif decision.blamed and model.states > 1:
        everyone = len(decision.blamed) == model.states
        names = model.state_names(list(decision.blamed))
        answer.append(say(f"To blame: {{}}{', all together' * everyone}.", names))
    signs = positivity.violation_steps(model, broken) if broken else details(say("This holds, entry by entry."))
    stable = None if verdict == "undecided" and not decision.refuted else verdict == "stable"
    return Answer(
        holds(want, not broken, stable),
        facts,
        Derivation(model.title or "Positivity and stability", answer, [*introduction(model), *signs, *decision.steps]),
        {"kind": "check", "want": want, "positive": not broken, "verdict": verdict},
        decision.proof,
        finding=decision.finding,
    )
