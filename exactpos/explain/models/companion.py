"""Frobenius systems."""

from exactpos.exact.expressions.readable import readable
from exactpos.explain.models.base import Description
from exactpos.explain.models.standard import equations, positivity_theorem
from exactpos.models.companion import Companion
from exactpos.typeset.steps import say, show


def describe(model: Companion) -> Description:
    definition = [
        *equations(model),
        say("where $A$ is the Frobenius matrix of the polynomial {}", model.polynomial, source="Mitkowski 2000, (23)"),
        show("A = {},   B = {}", model.reduced, model.port("B")),
    ]
    return Description(definition, positivity_theorem(model))


def polynomial_read(model: Companion) -> str:
    """Every answer says this, since MATLAB lists coefficients the other way round."""
    return f"the coefficients start at the lowest power, so the polynomial is {readable(model.polynomial)}"
