"""What the descriptions of all models share."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exactpos.models import IntervalModel, Model
from exactpos.typeset.steps import Formula, Sentence, Step, show, side_by_side
from exactpos.words import enumerated


class Description(NamedTuple):
    """The equations and their matrices, when the system is positive, and why its reduced matrix decides stability."""

    definition: Sequence[Step]
    positivity: Sentence
    reduction: Sequence[Step] = ()


def notation(key: str) -> str:
    """A key as mathematics: A0 is A_0."""
    return f"A_{key[1:]}" if key[1:].isdigit() else key


def symbol_of(model: Model) -> str:
    """What the reduced matrix is called."""
    return "A_max" if isinstance(model, IntervalModel) else "A"


def shown(model: Model, keys: Iterable[str]) -> Formula:
    return side_by_side([show(notation(key) + " = {}", model.matrices[key]) for key in keys if key in model.matrices])


def state_names(model: Model, states: Iterable[int]) -> str:
    """Some states in a sentence, by the user's own names where there are any."""
    names = [model.labels[i] if model.labels else str(i + 1) for i in states]
    return ("state " if len(names) == 1 else "states ") + enumerated(names)
