"""The Roesser model."""

from exactpos.explain.models.base import Description, shown
from exactpos.explain.models.general2d import STABILITY_IN_2D
from exactpos.models import Model
from exactpos.typeset.steps import say, show


def describe(model: Model) -> Description:
    return Description(
        definition=[
            say("Consider the Roesser model"),
            show("x^h(i+1,j) = A_11 x^h(i,j) + A_12 x^v(i,j),   x^v(i,j+1) = A_21 x^h(i,j) + A_22 x^v(i,j)"),
            say("with"),
            shown(model, model.keys),
            STABILITY_IN_2D,
        ],
        positivity=say(
            "It is positive exactly when all four blocks are nonnegative", source="Kaczorek 2011, Theorem 5.2"
        ),
        reduction=[
            say(
                "A positive Roesser model is stable exactly when the 1D system with the block matrix is",
                source="Kaczorek 2011, Theorem 5.4",
            ),
            show("A = {}", model.reduced),
        ],
    )
