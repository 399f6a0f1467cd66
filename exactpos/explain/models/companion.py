"""Frobenius systems."""

from exactpos.exact.expressions.readable import readable
from exactpos.explain.models.base import Description
from exactpos.explain.models.standard import equations, state_space
from exactpos.models.companion import Companion
from exactpos.typeset.steps import Step, say, show


def describe(model: Companion) -> Description:
    definition: list[Step] = [
        say(
            f"Consider the system {equations(model)} whose state matrix is the companion matrix of {{}}:",
            model.polynomial,
        ),
        show("A = {},   B = {}", model.reduced, model.port("B")),
    ]
    return state_space(model, definition)


def polynomial_read(model: Companion) -> str:
    """Every answer says this, since MATLAB lists coefficients the other way round."""
    return f"the coefficients start at the lowest power, so the polynomial is {readable(model.polynomial)}"
