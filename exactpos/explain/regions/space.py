"""The conditions of stability in several parameters."""

from exactpos.explain.models import reduction_steps
from exactpos.explain.models.base import state_names
from exactpos.explain.regions.family import name_of
from exactpos.regions.family import Family
from exactpos.regions.line import Theorem
from exactpos.regions.space import Criterion
from exactpos.typeset.steps import Step, details, say, show, side_by_side
from exactpos.typeset.values import kept


def criterion_steps(family: Family, criterion: Criterion) -> list[Step]:
    model = family.model
    if criterion.theorem is Theorem.METZLER:
        theorem = say(
            "A positive system is stable exactly when the leading principal minors of $-M$ are positive, in any "
            "order of the states, and block by block",
            source=f"Kaczorek 2011, Theorem {2.2 if model.continuous else 3.2}",
        )
        steps, letter = [*reduction_steps(model, name_of(family)), theorem], "Δ"
    else:
        moved = "" if model.continuous else ", after the change $z = (1 + s)/(1 - s)$,"
        theorem = say(
            "By the criterion of Liénard and Chipart, a block is stable exactly when its characteristic "
            f"polynomial{moved} has positive coefficients, and every second Hurwitz determinant, from the last but "
            "one down, is positive."
        )
        steps, letter = [theorem], "h"
    for block, values in list(zip(criterion.blocks, criterion.values))[:16]:
        shown = [show("…") if k is None else show(f"{letter}_{k + 1} = {{}}", values[k]) for k in kept(len(values), 16)]
        template = "For {}, in this order, these are" if len(block) > 1 else "For {}, these are"
        steps += [say(template, state_names(model, [i % model.states for i in block])), side_by_side(shown)]
    return details(*steps)
