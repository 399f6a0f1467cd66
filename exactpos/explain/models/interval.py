"""Every matrix between two bounds."""

from exactpos.explain.models.base import Description, shown
from exactpos.explain.models.standard import equations, positivity_theorem
from exactpos.models import Model
from exactpos.typeset.steps import say


def describe(model: Model) -> Description:
    return Description(
        definition=[
            *equations(model),
            say("for every $A$ with $A_min ≤ A ≤ A_max$, entry by entry, where"),
            shown(model, ["A_min", "A_max", *"BCD"]),
        ],
        positivity=positivity_theorem(model),
        reduction=[
            say(
                "The dominant eigenvalue of a positive system grows with its entries, so every member is stable "
                "exactly when $A_max$ is",
                source="Mitkowski 2000, Theorem 1",
            )
        ],
    )
