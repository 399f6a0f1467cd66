"""The derivation of a region."""

from exactpos.exact.expressions import expr
from exactpos.exact.numbers.intervals import LINE
from exactpos.explain.regions import line, space
from exactpos.explain.regions.family import PROPERTIES, allowed, claim, loop_formula, opening, subject_of, when_positive
from exactpos.explain.regions.intervals import in_places, inequalities, rounded_inward, union
from exactpos.explain.stability.positivity import entry_of
from exactpos.models import IntervalModel
from exactpos.regions.family import Family
from exactpos.regions.line import Line
from exactpos.regions.region import ConditionRegion, IntervalRegion, Region
from exactpos.stability.positivity import Place
from exactpos.stability.verdicts import Want
from exactpos.typeset.steps import Derivation, Heading, Sentence, Step, say, show, side_by_side, stacked

_SHOWN_CONDITIONS = 40
_TITLES = {Want.POSITIVE_STABLE: "positivity and stability", Want.STABLE: "stability", Want.POSITIVE: "positivity"}
_WITHOUT_POSITIVITY = say("To ask for stability alone, add --want stable.")


def _answering(family: Family) -> str:
    """The start of the terminal's answer, which cannot lean on names that the steps define."""
    if family.loop and not isinstance(family.model, IntervalModel):
        return f"The closed loop $A_c = {loop_formula(family.loop)}$ is {PROPERTIES[family.want]}"
    return claim(family)


def _never(family: Family) -> Sentence:
    values = allowed(family) + "value"
    names = "the parameters" if len(family.parameters) > 1 else line.variable(family)
    return say(f"There is no {values} of {{}} for which {subject_of(family).noun} is {PROPERTIES[family.want]}.", names)


def _negative(place: Place, family: Family, when: str) -> Sentence:
    entry = entry_of(place, family.model, subject_of(family).name)
    if not expr.names(place.value):
        return say("Positivity fails, since {} is {}.", entry, place.value)
    return say(f"Positivity fails, since {{}}, {{}}, is negative {when}.", entry, place.value)


def _hint(family: Family) -> list[Step]:
    return [_WITHOUT_POSITIVITY] if family.want is Want.POSITIVE_STABLE else []


def _why_empty_on_line(found: IntervalRegion) -> list[Step]:
    family, cause = found.family, found.emptied_by
    if not found.allowed:
        return [say("It is defined nowhere.")]
    if isinstance(cause, Place) and not found.positive:
        is_alone = not Line(family).positive(list(found.allowed), [cause])
        return [
            _negative(cause, family, "throughout" if is_alone else "wherever the other entries are not"),
            *_hint(family),
        ]
    if found.positive and list(found.positive) != list(found.allowed):
        where = inequalities(found.positive, line.variable(family), is_working=True)
        return [say("It is positive for {}, but stability fails there.", where)]
    return [say("Stability fails throughout.")]


def _on_line(found: IntervalRegion, digits: int) -> tuple[list[Step], list[Step]]:
    """The answer, and the steps."""
    family, x, steps = found.family, line.variable(found.family), list[Step]()
    if found.positive is not None and found.allowed:
        steps += [Heading("Positivity"), when_positive(family), *line.positivity_steps(found)]
    if found.stability and found.tested:
        steps += [Heading("Stability"), *line.stability_steps(family, found.stability, found.tested)]
    if not found.pieces:
        return [_never(family), *_why_empty_on_line(found)], [*steps, _never(family)]
    answer: list[Step] = [say(f"{_answering(family)} exactly for"), show("{} ∈ {}", x, union(found.pieces))]
    if list(found.pieces) == [LINE]:
        steps.append(say(f"{claim(family, 'therefore')} for every value of {{}}.", x))
    else:
        steps += [say(f"{claim(family, 'therefore')} if and only if"), inequalities(found.pieces, x)]
    if decimal := rounded_inward(found.pieces, digits):
        answer.append(say(f"Rounded inward to {in_places(digits)}: {{}}.", decimal))
        steps.append(say(f"Rounded inward to {in_places(digits)}, this is ${{}} ∈ {{}}$.", x, decimal))
    return answer + line.ends(found), steps


def _why_empty_in_space(found: ConditionRegion) -> list[Step]:
    family = found.family
    if family.want.positivity and (place := space.always_negative(family)):
        return [_negative(place, family, "throughout"), *_hint(family)]
    if found.criterion is None:
        return [say("Positivity fails, since the entries that it concerns are never all nonnegative."), *_hint(family)]
    if family.want.positivity:
        return [say("The conditions for stability fail wherever it is positive.")]
    return [say("The conditions for stability cannot all hold.")]


def _conditions(found: ConditionRegion, start: str, link: str) -> list[Step]:
    family, conditions = found.family, found.conditions
    shown = [show("{}", condition) for condition in conditions[:_SHOWN_CONDITIONS]]
    if family.assumptions:
        start += ", under the assumptions,"
    steps: list[Step]
    if found.solution and found.solved_for:
        steps = [say(f"{start} {link}"), inequalities([found.solution.interval], expr.name(found.solved_for))]
        if conditions:
            steps += [say("and"), side_by_side(shown)]
    elif conditions:
        steps = [say(f"{start} {link}"), stacked(shown)]
    else:
        steps = [say(f"{start} for all values of the parameters.")]
    if len(conditions) > _SHOWN_CONDITIONS:
        steps.append(say(f"and {len(conditions) - _SHOWN_CONDITIONS} more conditions hold."))
    if found.unsolved:
        steps.insert(
            0, say("Undecided as an interval for {}, since {}.", expr.name(str(found.solved_for)), found.unsolved)
        )
    elif found.witness is None:
        steps.append(say("No point that meets these conditions was found, so the region may be empty."))
    return steps


def _in_space(found: ConditionRegion) -> tuple[list[Step], list[Step]]:
    family, steps = found.family, list[Step]()
    if family.want.positivity:
        steps += [Heading("Positivity"), when_positive(family), *space.positivity_steps(family)]
    if found.criterion:
        steps += [Heading("Stability"), *space.stability_steps(family, found.criterion)]
    if found.is_empty:
        reason = _why_empty_in_space(found)
        return [_never(family), *reason], [*steps, reason[0], _never(family)]
    start = claim(family, "therefore")
    if found.conditions or found.solution:
        steps.append(Heading("Result"))
        outcome = f"{subject_of(family).noun} is {PROPERTIES[family.want]}"
        start = "After simplifying and omitting redundant conditions, we find that " + outcome
    page = _conditions(found, start, "if and only if")
    return _conditions(found, _answering(family), "exactly when"), steps + page


def derivation(found: Region, digits: int) -> Derivation:
    family = found.family
    title = family.model.title or f"The {'gains for' if family.loop else 'region of'} {_TITLES[family.want]}"
    answer, steps = _on_line(found, digits) if isinstance(found, IntervalRegion) else _in_space(found)
    return Derivation(title, answer, opening(family) + steps, reason=())
