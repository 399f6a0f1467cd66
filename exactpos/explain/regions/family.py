"""How a family is introduced and named."""

from collections.abc import Mapping

from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry
from exactpos.explain.models import definition, introduction
from exactpos.explain.models.base import shown, symbol_of
from exactpos.explain.spectra.sampling import HOLD
from exactpos.regions.family import Family
from exactpos.stability.verdicts import Want
from exactpos.typeset.steps import Formula, Step, details, joined, say, show

PROPERTIES = {Want.POSITIVE_STABLE: "positive and stable", Want.STABLE: "stable", Want.POSITIVE: "positive"}


def name_of(family: Family) -> str:
    """What its reduced matrix is called."""
    if family.loop is None:
        return symbol_of(family.model)
    if family.loop.has_feedthrough:
        return "A + BK(I - DK)⁻¹C"
    return "A + BK" if family.loop.of_state else "A + BKC"


def subject_of(family: Family) -> str:
    if family.loop:
        return f"${name_of(family)}$"
    return "Every member" if family.model.kind == "interval" else "The system"


def point(values: Mapping[str, Entry]) -> Formula:
    return joined(", ", [show("{} = {}", expr.name(name), value) for name, value in values.items()])


def opening(family: Family) -> list[Step]:
    """The system and its positivity theorem; or the plant, and how it is sampled and closed."""
    if (loop := family.loop) is None:
        return introduction(family.model)
    model, steps = family.model, definition(loop.original)
    if loop.step is not None:
        hold = say("A zero-order hold with the step $h = {}$ turns $A$ and $B$ into", loop.step, source=HOLD)
        steps += details(hold, shown(loop.plant, "AB"))
    feedback = "The feedback $u = Kx$" if loop.of_state else "The feedback $u = Ky$"
    if loop.gain.shape == (1, 1):
        steps += details(say(feedback + " gives the closed loop"))
    else:
        steps += details(say(feedback + " with $K = {}$ gives the closed loop", loop.gain))
    return steps + details(
        *(show(name_of(family).replace("A", key, 1) + " = {}", matrix) for key, matrix in model.matrices.items()),
        say(
            f"It is positive exactly when its matrix is {'a Metzler matrix' if model.continuous else 'nonnegative'}",
            source=f"Kaczorek 2011, Theorem {2.1 if model.continuous else 3.1}",
        ),
    )
