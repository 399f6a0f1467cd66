"""The derivation of a region."""

from exactpos.exact.expressions import expr
from exactpos.explain.regions import line
from exactpos.explain.regions.family import PROPERTIES, opening, subject_of
from exactpos.explain.regions.space import criterion_steps
from exactpos.regions.family import Family
from exactpos.regions.line import Theorem
from exactpos.regions.region import ConditionRegion, IntervalRegion, Region
from exactpos.typeset.steps import Derivation, Step, details, say, show

_SHOWN_CONDITIONS = 40
_ORIGINS = {Theorem.METZLER: "the leading principal minors of $-M$", Theorem.HURWITZ: "the Hurwitz conditions"}


def _claim(family: Family) -> str:
    return f"{subject_of(family)} is {PROPERTIES[family.want]}"


def _never(family: Family) -> Step:
    if family.model.kind == "interval" and not family.loop:
        return say(f"For no allowed value of the parameters is every member {PROPERTIES[family.want]}.")
    return say(f"{_claim(family)} for no allowed value of the parameters.")


def _intervals(found: IntervalRegion, digits: int) -> list[Step]:
    family = found.family
    if found.pieces:
        exact = show("{} ∈ {}", expr.name(family.parameters[0]), line.union(found.pieces))
        decimal = line.rounded_inward(found.pieces, digits)
        formula = show("{}      ⊇ {}", exact, decimal) if decimal else exact
        return [say(f"{_claim(family)} exactly for"), formula, *line.ends(found)]
    if found.emptied_by is None:
        return [_never(family), say("It is not stable on any stretch that is left.")]
    return [_never(family), say("The reason: {}.", line.described(found.emptied_by, family, "rules out what is left"))]


def _steps_on_line(found: IntervalRegion) -> list[Step]:
    steps: list[Step] = []
    if found.positive is not None:
        positive = show("{} ∈ {}", expr.name(found.family.parameters[0]), line.union(found.positive))
        steps += details(say("Among the values that are allowed, this holds exactly for"), positive)
    if found.stability and found.tested:
        steps += line.stability_steps(found.family, found.stability)
    return steps


def _conditions(found: ConditionRegion) -> list[Step]:
    family, conditions = found.family, found.conditions
    start = _claim(family) + (", under the assumptions," if family.assumptions else "")
    if found.is_empty:
        return [_never(family)]
    steps: list[Step]
    if found.solution and found.solved_for:
        steps = [say(f"{start} exactly for"), show("{} ∈ {}", expr.name(found.solved_for), found.solution.interval)]
        if conditions:
            steps += [say("provided that"), *(show("{}", condition) for condition in conditions)]
    elif conditions:
        steps = [say(f"{start} exactly when"), *(show("{}", condition) for condition in conditions[:_SHOWN_CONDITIONS])]
        if len(conditions) > _SHOWN_CONDITIONS:
            steps.append(say(f"and {len(conditions) - _SHOWN_CONDITIONS} more conditions, which the JSON holds."))
    else:
        steps = [say(f"{_claim(family)} for all allowed values.")]
    if found.unsolved:
        return [
            say("Undecided as an interval for {}, since {}.", expr.name(str(found.solved_for)), found.unsolved),
            *steps,
        ]
    if found.witness is None:
        steps.append(say("No point that meets these conditions was found, so the region may be empty."))
    return steps


def _steps_in_space(found: ConditionRegion) -> list[Step]:
    steps: list[Step] = []
    sources = ["the signs of the entries"] if found.family.want.positivity else []
    if found.criterion:
        steps += criterion_steps(found.family, found.criterion)
        sources.append(_ORIGINS[found.criterion.theorem])
    steps += details(say("Clear the denominators, remove each factor of known sign, and drop what the rest implies."))
    return [*steps, say(f"This is what remains of {' and of '.join(sources)}.")]


def derivation(found: Region, digits: int) -> Derivation:
    family = found.family
    title = family.model.title or f"Where the {'closed loop' if family.loop else 'system'} is {PROPERTIES[family.want]}"
    if isinstance(found, IntervalRegion):
        return Derivation(title, _intervals(found, digits), opening(family) + _steps_on_line(found))
    return Derivation(title, _conditions(found), opening(family) + _steps_in_space(found))
