"""The triangular form."""

from exactpos.explain.stability.criteria.conclusions import conclusion
from exactpos.stability.criteria.methods import Trials
from exactpos.stability.criteria.triangular import Sweep, TriangularForm
from exactpos.typeset.steps import Step, details, say, show, side_by_side

_SHOWN_STATES = 8


def _sweep(sweep: Sweep, is_last: bool, trials: Trials) -> list[Step]:
    if not sweep.factors:
        return []
    slot = "({})" if trials.is_symbolic else "{}"
    operations = side_by_side([show(f"L[{i + 1} + {sweep.pivot + 1} × {slot}]", c) for i, c in sweep.factors.items()])
    return [operations] if is_last else [operations, *details(say("gives"), show("{}", sweep.after))]


def steps(found: TriangularForm, trials: Trials) -> list[Step]:
    n, count = len(found.table), sum(len(sweep.factors) for sweep in found.sweeps)
    shown: list[Step] = [
        say(
            "Clear $M$ above its diagonal, from the last column on, while the pivots are negative; $L[i + j × c]$ adds "
            "$c$ times row $j$ to row $i$. Stability is equivalent to a negative diagonal at the end",
            source=f"Kaczorek 2011, (2.5) and Theorem {3.5 if trials.shift else 2.5}",
        )
    ]
    if n <= _SHOWN_STATES:
        shown += [step for sweep in found.sweeps for step in _sweep(sweep, sweep is found.sweeps[-1], trials)]
    if len(found.sweeps) < n - 1:
        shown.append(say(f"The pivot in row {n - len(found.sweeps)} is not negative, so the elimination stops."))
    return [
        *shown,
        say(f"After {count} row {'operation' if count == 1 else 'operations'} the matrix is"),
        show("T = {}", found.table),
        conclusion(trials, found.stable, "its diagonal entries", "negative"),
    ]
