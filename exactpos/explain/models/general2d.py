"""The general 2D model."""

from exactpos.explain.models.base import Description, shown
from exactpos.models import Model
from exactpos.typeset.steps import say, show

# The paper asks this of all boundary conditions, which unbounded ones defeat.
STABILITY_IN_2D = say(
    "Stable means here that $x(i,j) → 0$ as $i$ and $j$ both grow, for all bounded boundary conditions."
)


def describe(model: Model) -> Description:
    return Description(
        definition=[
            say("Consider the general 2D model"),
            show("x(i+1,j+1) = A_0 x(i,j) + A_1 x(i+1,j) + A_2 x(i,j+1)"),
            say("with"),
            shown(model, model.keys),
            STABILITY_IN_2D,
        ],
        positivity=say("It is positive exactly when $A_0, A_1, A_2 ≥ 0$", source="Kaczorek 2011, Theorem 5.1"),
        reduction=[
            say(
                "A positive 2D model is stable exactly when the 1D system with this sum is",
                source="Kaczorek 2011, Theorem 5.3",
            ),
            show("A = A_0 + A_1 + A_2 = {}", model.reduced),
        ],
    )
