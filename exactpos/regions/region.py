"""For exactly which parameters does the wanted property hold?"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from exactpos.errors import InputError, Undecided, suggestion
from exactpos.exact import expr
from exactpos.exact.ledger import Ledger
from exactpos.exact.relations import Relation, domain
from exactpos.regions import explain, space
from exactpos.regions.line import Line
from exactpos.regions.points import points
from exactpos.regions.question import Question
from exactpos.regions.readable import NEVER, relation_of
from exactpos.regions.solving import solve_for
from exactpos.render.answer import Answer
from exactpos.render.steps import Derivation, Step, details, say, show
from exactpos.stability.check import introduction

IRRATIONAL = "the checker takes parameters only beside rational numbers, and this system has irrational entries"


def contradictory() -> InputError:
    return InputError("the assumptions contradict each other, or leave no value at which the system is defined")


def region(question: Question, name: str | None, digits: int, opening: Sequence[Step] = ()) -> Answer:
    """`name` is the parameter to solve for, and `opening` replaces the steps that introduce the system."""
    if not question.parameters:
        raise InputError("the system has no parameter, so it has no region; use check")
    if name is not None and name not in question.parameters:
        raise InputError(f'--solve-for: "{name}" is not a parameter: {suggestion(name, question.parameters)}')
    answer = _on_line(question, digits) if question.is_line else _in_space(question, name)
    facts = {"parameters": question.parameters, **answer.facts}
    if name is not None and question.is_line:
        facts["conditions"] = []
    steps = [*(opening or introduction(question.model)), *answer.derivation.steps]
    return replace(
        answer,
        facts=facts,
        derivation=replace(answer.derivation, steps=steps),
        claim={"kind": "region", "want": question.want, **answer.claim},
        uncertified=answer.uncertified or IRRATIONAL * question.is_irrational,
        drawing=question,
    )


def _title(question: Question) -> str:
    return (
        question.model.title
        or f"Where the {'closed loop' if question.plant else 'system'} is {explain.PROPERTIES[question.want]}"
    )


def _never(question: Question) -> Step:
    quality = explain.PROPERTIES[question.want]
    if question.model.kind == "interval" and not question.plant:
        return say(f"For no allowed value of the parameters is every member {quality}.")
    return say(f"{explain.subject(question)} is {quality} for no allowed value of the parameters.")


def _on_line(question: Question, digits: int) -> Answer:
    line = Line(question)
    if not (assumed := line.assumed()):
        raise contradictory()
    found, proof = line.defined(assumed), dict[str, Any]()
    steps: list[Step] = []
    if question.want != "stable":
        found = line.positive(found, question.signed_entries())
        steps += explain.signs_on_line(question, found)
    if question.want != "positive":
        stability = line.stable(found) if question.want == "stable" else line.metzler(question.model.reduced, found)
        steps += explain.stability_on_line(question, stability) if found else []
        found, proof = stability.region, stability.proof()
    if found:
        exact, decimal = show("{} ∈ {}", line.variable, explain.union(found)), explain.decimal_formula(found, digits)
        answer: list[Step] = [
            say(f"{explain.subject(question)} is {explain.PROPERTIES[question.want]} exactly for"),
            show("{}      ⊇ {}", exact, decimal) if decimal else exact,
            *explain.ends(line, found),
        ]
    else:
        reason = (
            say("The reason: {}.", line.emptied_by)
            if line.emptied_by
            else say("It is not stable on any stretch that is left.")
        )
        answer = [_never(question), reason]
    facts = {"region": found, "decimal": explain.decimal_text(found, digits)}
    return Answer(bool(found), facts, Derivation(_title(question), answer, steps), {"region": found}, proof)


def _mentions(relation: Relation, name: str | None) -> bool:
    return name in expr.names(relation.left, relation.right)


def conditions_of(question: Question, name: str | None = None) -> tuple[Ledger, space.Criterion | None]:
    """The ledger of the wanted property. Assumptions about the parameter `name` become conditions."""
    if Ledger(question.field, question.assumptions).empty:
        raise contradictory()
    ledger = Ledger(question.field, [relation for relation in question.given if not _mentions(relation, name)])
    premises = [premise for premise in question.premises if domain(premise.difference)]
    for relation in [r for r in question.given if _mentions(r, name)] + question.domain + premises:
        ledger.require_relation(relation)
    criterion = None
    if question.want != "stable":
        space.require_signs(ledger, question.signed_entries())
    if question.want == "stable":
        criterion = space.require_stable(
            question, ledger, Ledger(question.field, question.assumptions + question.domain)
        )
    elif question.want != "positive" and not ledger.empty:
        criterion = space.require_metzler(ledger, question.model.reduced, question.model.shift)
    ledger.prune()
    return ledger, criterion


def _listed(ledger: Ledger) -> list[Relation]:
    return [NEVER] if ledger.empty else [relation_of(fact, ledger.field) for fact in ledger.conditions]


def _in_space(question: Question, name: str | None) -> Answer:
    ledger, criterion = conditions_of(question, name if len(question.parameters) > 1 else None)
    conditions, facts = _listed(ledger), dict[str, Any]()
    steps = explain.criterion_steps(question, criterion) if criterion else []
    steps += details(say("Clear the denominators, remove each factor of known sign, and drop what the rest implies."))
    origin = {"metzler": "the leading principal minors of $-M$", "hurwitz": "the Hurwitz conditions"}
    sources = ["the signs of the entries"] * (question.want != "stable") + (
        [origin[criterion.method]] if criterion else []
    )
    steps.append(say(f"This is what remains of {' and of '.join(sources)}."))
    start = f"{explain.subject(question)} is {explain.PROPERTIES[question.want]}"
    among = ", under the assumptions," * bool(question.assumptions)
    shown: list[Step] = [show("{}", condition) for condition in conditions[:40]]
    shown += [say(f"and {len(conditions) - 40} more conditions, which the JSON holds.")] * (len(conditions) > 40)
    answer: list[Step] = (
        [say(f"{start}{among} exactly when"), *shown] if conditions else [say(f"{start} for all allowed values.")]
    )
    inside = points(ledger.field, question.parameters, ledger.assumed + ledger.conditions)
    witness = None if ledger.empty else next(inside, None)
    uncertified = ""
    try:
        if len(question.parameters) == 1 and not ledger.empty:  # inside a function, so there is no certificate
            name, ledger = question.parameters[0], Ledger(question.field, [])
            for relation in [*question.given, *question.domain, *conditions]:
                ledger.require_relation(relation)
            ledger.prune()
        if name is not None:
            facts["region"] = []
        if name is not None and not ledger.empty:
            interval, radical = solve_for(ledger, name)
            facts["region"], conditions = [interval], _listed(ledger)
            uncertified = "the checker takes no ends in radicals of parameters; leave out --solve-for" * radical
            answer = [say(f"{start}{among} exactly for"), show("{} ∈ {}", expr.name(name), interval)]
            answer += [say("provided that"), *(show("{}", condition) for condition in conditions)] if conditions else []
    except Undecided as reason:
        unsolved = say("Undecided as an interval for {}, since {}.", expr.name(str(name)), str(reason))
        facts = {"verdict": "undecided", "reason": str(reason)}
        return Answer(
            None, facts, Derivation(_title(question), [unsolved, *answer], steps), uncertified="nothing was decided"
        )
    if ledger.empty:
        answer = [_never(question)]
    elif witness is None:
        answer.append(say("No point that meets these conditions was found, so the region may be empty."))
    facts["conditions"] = conditions
    proof = {
        **(criterion.proof() if criterion else {}),
        "necessity": ledger.necessity(),
        "sufficiency": [] if ledger.empty else ledger.sufficiency(),
        **({} if witness is None or ledger.empty else {"witness": witness}),
    }
    claim = {**facts, **({} if name is None else {"solve_for": name})}
    return Answer(not ledger.empty, facts, Derivation(_title(question), answer, steps), claim, proof, uncertified)
