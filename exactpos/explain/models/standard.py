"""The state-space model, and what the other models with inputs and outputs share with it."""

from exactpos.explain.models.base import Description, shown
from exactpos.models import Model
from exactpos.typeset.steps import Sentence, Step, say, show
from exactpos.words import enumerated


def equations(model: Model) -> list[Step]:
    at = "(t)" if model.continuous else "(k)"
    text = f"ẋ(t) = Ax{at}" if model.continuous else f"x(k+1) = Ax{at}"
    if model.port("B"):
        text += f" + Bu{at}"
    if model.port("C"):
        text += f",   y{at} = Cx{at}"
        if model.port("D"):
            text += f" + Du{at}"
    return [say(f"Consider the {model.time}-time system"), show(text)]


def positivity_theorem(model: Model) -> Sentence:
    name = model.state_matrices()[0].name
    metzler = f"${name}$ is a Metzler matrix (no negative entry off its diagonal)"
    needs = [metzler if model.continuous else f"${name} ≥ 0$"]
    needs += [f"${key} ≥ 0$" for key in "BCD" if model.port(key)]
    if len(needs) > 1:
        source = f"Gao et al. 2005, Lemma {1 if model.continuous else 3}"
    else:
        source = f"Kaczorek 2011, Theorem {2.1 if model.continuous else 3.1}"
    return say(f"It is positive exactly when {enumerated(needs)}", source=source)


def describe(model: Model) -> Description:
    return Description([*equations(model), say("with"), shown(model, "ABCD")], positivity_theorem(model))
