"""Systems with delays."""

from exactpos.explain.models.base import Description, notation, shown
from exactpos.models.delay import Delay
from exactpos.typeset.steps import Sentence, Step, say, show


def _definition(model: Delay) -> list[Step]:
    lag = "x(t - d_{k})" if model.continuous else "x(k - {k})"
    terms = [f"A_{k} " + lag.format(k=k) for k in range(1, len(model.terms))]
    start = "ẋ(t) = A_0 x(t)" if model.continuous else "x(k+1) = A_0 x(k)"
    return [
        say(f"Consider the {model.time}-time system with delays"),
        show(" + ".join([start, *(terms if len(terms) < 4 else [terms[0], "…", terms[-1]])])),
        say("with any delays $d_i > 0$ and" if model.continuous else "with"),
        shown(model, model.terms),
    ]


def _positivity(model: Delay) -> Sentence:
    if model.continuous:
        return say(
            "It is positive exactly when $A_0$ is a Metzler matrix and every other $A_i ≥ 0$",
            source="Kaczorek 2011, Theorem 4.1",
        )
    return say("It is positive exactly when every $A_i ≥ 0$", source="Kaczorek 2011, Theorem 4.3")


def describe(model: Delay) -> Description:
    reduction: list[Step] = [
        say(
            "A positive system is stable exactly when it is so without its delays",
            source=f"Kaczorek 2011, Theorem {4.2 if model.continuous else 4.4}",
        ),
        show(f"A = {' + '.join(map(notation, model.terms))} = {{}}", model.reduced),
    ]
    return Description(_definition(model), _positivity(model), reduction)
