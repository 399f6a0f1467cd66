"""The entries that break positivity."""

from collections.abc import Sequence

from exactpos.models import Model
from exactpos.stability.positivity import Place
from exactpos.typeset.steps import Listing, Sentence, Step, say
from exactpos.words import counted

_SHOWN = 10


def _label(place: Place, model: Model) -> Sentence:
    labels = model.labels if place.is_state and model.kind != "roesser" else ()
    row, column = (labels[k - 1] if labels else str(k) for k in (place.row, place.column))
    return say("{}, row {}, column {}", place.matrix, row, column)


def violation_steps(model: Model, broken: Sequence[Place]) -> list[Step]:
    verb = "is" if len(broken) == 1 else "are"
    if model.parameters:
        verb = "can be"
    steps: list[Step] = [
        say(f"{counted(len(broken), 'entry', 'entries')} that positivity constrains {verb} negative:"),
        Listing([(_label(place, model), say("{}", place.value)) for place in broken[:_SHOWN]]),
    ]
    if len(broken) > _SHOWN:
        steps.append(say("The first {} are shown.", str(_SHOWN)))
    return steps
