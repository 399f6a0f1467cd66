"""Yang and Hu's linear program."""

from exactpos.stability.criteria.lp import Optimum
from exactpos.stability.criteria.methods import Trials
from exactpos.typeset.steps import Step, say, show


def steps(found: Optimum, trials: Trials) -> list[Step]:
    return [
        say(
            "Minimise $t_1 + … + t_n$ over $λ, ω, t ≥ 0$ with $-t ≤ Mλ + ω - ε ≤ t$, every entry of $ε$ being $-1$. "
            "Stability is equivalent to the optimum 0",
            source="Yang and Hu 2020, (17) and Theorem 8",
        ),
        show("λ = {},   t = {}", found.weights, found.residuals),
        say(f"The optimum is {{}}, so the system is {'stable' if found.stable else 'not stable'}.", found.value),
    ]
