"""Leading principal minors."""

from exactpos.explain.stability.criteria.conclusions import conclusion
from exactpos.stability.criteria.methods import Trials
from exactpos.stability.criteria.minors import Minors
from exactpos.typeset.steps import Step, say, show, side_by_side
from exactpos.typeset.values import kept


def steps(found: Minors, trials: Trials) -> list[Step]:
    source = "Mitkowski 2000, Remark 6; Kaczorek 2011, Theorem 2.2"
    if trials.shift:
        source = "Mitkowski 2000, Remark 5; Kaczorek 2011, Theorem 3.2"
    values = found.values
    return [
        say("Stability is equivalent to positive leading principal minors $Δ_k$ of $-M$", source=source),
        side_by_side([show("…") if k is None else show(f"Δ_{k + 1} = {{}}", values[k]) for k in kept(len(values), 16)]),
        conclusion(trials, found.stable, "the minors", "positive"),
    ]
