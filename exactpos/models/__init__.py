"""One module per model. A new model is a new module and a row of `MODELS`."""

from exactpos.models.base import Model, Time
from exactpos.models.companion import Companion
from exactpos.models.delay import Delay
from exactpos.models.general2d import General2D
from exactpos.models.interval import IntervalModel
from exactpos.models.ladder import Ladder
from exactpos.models.polynomial import Polynomial, Transfer, UnityLoop
from exactpos.models.roesser import Roesser
from exactpos.models.standard import Standard

MODELS: dict[str, type[Model]] = {
    model.kind: model
    for model in (Standard, Delay, General2D, Roesser, IntervalModel, Ladder, Companion, Polynomial, Transfer)
}

__all__ = ["MODELS", "IntervalModel", "Ladder", "Model", "Polynomial", "Standard", "Time", "Transfer", "UnityLoop"]
