"""The chain of Schur complements."""

from exactpos.explain.stability.criteria.conclusions import conclusion
from exactpos.stability.criteria.methods import Trials
from exactpos.stability.criteria.schur import SchurChain
from exactpos.typeset.steps import Step, details, say, show
from exactpos.typeset.values import kept


def steps(found: SchurChain, trials: Trials) -> list[Step]:
    chain = found.chain
    shown: list[Step] = [
        say(
            "Start from $M^{(0)} = M$ and take the Schur complement of the last corner, again and again. Stability is "
            "equivalent to negative diagonals throughout",
            source=f"Kaczorek 2011, (2.3) and Theorem {3.5 if trials.shift else 2.5}",
        )
    ]
    for k in kept(len(chain), 12):
        formula = show("…") if k is None else show(f"M^{{({k})}} = {{}}", chain[k])
        shown += [formula] if k == len(chain) - 1 or len(chain) < 6 else details(formula)
    return [*shown, conclusion(trials, found.stable, "the diagonal entries", "negative")]
