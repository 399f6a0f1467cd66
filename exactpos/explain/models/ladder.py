"""The RC ladder."""

from exactpos.explain.models.base import Description
from exactpos.models import Model
from exactpos.typeset.steps import say, show


def describe(model: Model) -> Description:
    return Description(
        definition=[
            say("Consider the RC ladder with the resistances and capacitances"),
            show("R = {},   C = {}", *map(model.listed, model.keys)),
            say(
                "Its voltages obey $ẋ = Ax$, where row $i$ of the tridiagonal matrix $A$ holds $a_i = 1/(R_i C_i)$, "
                "$b_i = -(a_i + c_i)$ and $c_i = 1/(R_{i+1} C_i)$",
                source="Mitkowski 2000, (15) and (17)",
            ),
            show("A = {}", model.reduced),
        ],
        positivity=say("It is positive when $A$ is a Metzler matrix", source="Mitkowski 2000, Remark 7"),
    )
