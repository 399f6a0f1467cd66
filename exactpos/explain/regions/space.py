"""The conditions in several parameters: which of them the assumptions settle, and which remain."""

from exactpos.exact.algebra.deduction import Knowledge
from exactpos.exact.algebra.semialgebraic import SemialgebraicSet
from exactpos.exact.expressions.relations import NEGATIVE, NONNEGATIVE, POSITIVE
from exactpos.explain.regions.criteria import criterion_steps
from exactpos.explain.regions.family import closed_matrix
from exactpos.explain.regions.line import entry_symbol
from exactpos.regions.family import Family
from exactpos.regions.space import Criterion
from exactpos.stability.positivity import Place
from exactpos.typeset.steps import Step, in_words, say, show, side_by_side

_SHOWN_ENTRIES = 16
_SHOWN_NAMES = 8


def assumed(family: Family) -> Knowledge:
    return SemialgebraicSet(family.field, family.assumptions + family.domain).knowledge()


def always_negative(family: Family) -> Place | None:
    knowledge = assumed(family)
    return next((p for p in family.signed_entries() if knowledge.signs(family.field(p.value)) == NEGATIVE), None)


def positivity_steps(family: Family) -> list[Step]:
    knowledge, signed = assumed(family), family.signed_entries()
    doubtful = {p.value: p for p in reversed(signed) if not knowledge.signs(family.field(p.value)) <= NONNEGATIVE}
    if not doubtful:
        return [say("The assumptions ensure this." if signed and family.assumptions else "This always holds.")]
    shown = []
    for place in list(reversed(doubtful.values()))[:_SHOWN_ENTRIES]:
        value = closed_matrix(family, place.matrix)[place.row - 1, place.column - 1] if family.loop else place.value
        shown.append(show(entry_symbol(place, family) + " = {} ≥ 0", value))
    steps: list[Step] = [
        say("Beyond the assumptions, this requires" if family.assumptions else "This requires"),
        side_by_side(shown),
    ]
    if len(doubtful) > _SHOWN_ENTRIES:
        steps.append(say(f"and the same of {len(doubtful) - _SHOWN_ENTRIES:,} more entries."))
    return steps


def stability_steps(family: Family, criterion: Criterion) -> list[Step]:
    (steps, names), knowledge = criterion_steps(family, criterion), assumed(family)
    values = [value for block in criterion.values for value in block]
    left = [name for name, value in zip(names, values) if knowledge.signs(value) != POSITIVE]
    settled = [name for name in names if name not in left and not name.values]
    if not left:
        return [
            *steps,
            say("The assumptions make all of these positive." if family.assumptions else "All of these are positive."),
        ]
    if len(left) > _SHOWN_NAMES or len(left) == len(names):
        return steps
    if settled and len(settled) <= _SHOWN_NAMES:
        verb = (
            "The assumptions make {} positive."
            if family.assumptions
            else "Clearly {} " + ("is" if len(settled) == 1 else "are") + " positive."
        )
        steps.append(say(verb, in_words(settled)))
    conditions = in_words([show("{} > 0", name) for name in left])
    return [*steps, say(f"The remaining {'condition is' if len(left) == 1 else 'conditions are'} {{}}.", conditions)]
