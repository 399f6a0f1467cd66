"""How a derivation introduces each model."""

from collections.abc import Callable
from typing import Any

from exactpos.explain.models import companion, delay, general2d, interval, ladder, roesser, standard
from exactpos.explain.models.base import Description, state_names, symbol_of
from exactpos.models import Model
from exactpos.typeset.steps import Step, details, say, show

_DESCRIBERS: dict[str, Callable[[Any], Description]] = {
    "standard": standard.describe,
    "delay": delay.describe,
    "2d": general2d.describe,
    "roesser": roesser.describe,
    "interval": interval.describe,
    "rc-ladder": ladder.describe,
    "companion": companion.describe,
}
_SHOWN_STATES = 14


def describe(model: Model) -> Description:
    return _DESCRIBERS[model.kind](model)


def definition(model: Model) -> list[Step]:
    """The system, as a document begins."""
    steps: list[Step] = [say("The system is from {}.", model.source.rstrip("."))] if model.source else []
    steps += describe(model).definition
    if model.labels:
        steps.append(say("It has the {}, in this order.", state_names(model, range(model.states))))
    if model.assumptions:
        steps.append(say("Assume " + ", ".join("{}" for _ in model.assumptions) + ".", *model.assumptions))
    return details(*steps)


def introduction(model: Model) -> list[Step]:
    """The system and its positivity theorem."""
    return definition(model) + details(describe(model).positivity)


def reduction_steps(model: Model, name: str = "") -> list[Step]:
    """From a positive system to the matrix M of the tests."""
    steps, name = details(*describe(model).reduction), name or symbol_of(model)
    if model.continuous:
        return [*steps, say(f"The test matrix is $M = {name}$.")]
    steps.append(say(f"The test matrix is $M = {name} - I$."))
    if model.states <= _SHOWN_STATES:
        steps += details(say("That is,"), show("M = {}", model.reduced.shifted(model.shift)))
    return steps
