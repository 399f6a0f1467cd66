"""The triangular form."""

from exactpos.exact.algebra.grouping import written
from exactpos.exact.expressions.expr import Expr
from exactpos.explain.notation import SMALL, Subject
from exactpos.explain.references import KACZOREK
from exactpos.explain.stability.criteria.conclusions import conclusion
from exactpos.stability.criteria.methods import Trials
from exactpos.stability.criteria.triangular import Sweep, TriangularForm
from exactpos.typeset.steps import Formula, Step, say, show, side_by_side
from exactpos.words import counted


def _operations(sweep: Sweep) -> Formula:
    shown = []
    for i, factor in sweep.factors.items():
        entry = written(factor)
        slot = "({})" if isinstance(entry, Expr) and entry.op != "name" else "{}"
        times = show("") if factor == 1 else show(slot + " ", entry)
        shown.append(show(f"R_{i + 1} ← R_{i + 1} + {{}}R_{sweep.pivot + 1}", times))
    return side_by_side(shown)


def elimination_steps(found: TriangularForm) -> list[Step]:
    n, sweeps = len(found.table), [sweep for sweep in found.sweeps if sweep.factors]
    count, shown = sum(len(sweep.factors) for sweep in sweeps), list[Step]()
    if not sweeps:
        shown += [say("No row operation is made, and the matrix stays"), show("{}", found.table)]
    elif n > SMALL:
        diagonal = [row[k] for k, row in enumerate(found.table)]
        shown += [say(f"After {counted(count, 'row operation')} the diagonal is"), show("{}", diagonal)]
    else:
        for sweep in sweeps:
            opening = "With $R_i$ for row $i$, we clear" if sweep is sweeps[0] else "Next we clear"
            shown += [say(f"{opening} column {sweep.pivot + 1} by"), _operations(sweep)]
            shown += [say("which gives"), show("{}", sweep.after)]
    if len(found.sweeps) < n - 1:
        shown.append(say(f"The pivot in row {n - len(found.sweeps)} is not negative, so the elimination stops."))
    return shown


def steps(found: TriangularForm, trials: Trials, subject: Subject) -> list[Step]:
    theorem = say(
        f"Bring ${subject.shifted}$ to lower triangular form by adding multiples of lower rows to higher ones, from "
        "the last column to the first. A positive system is asymptotically stable if and only if this gives a negative "
        "diagonal",
        source=KACZOREK.at(f"Theorem {2.5 if subject.continuous else 3.5}"),
    )
    return [theorem, *elimination_steps(found), conclusion(trials, subject, found.stable, "diagonal entry", "negative")]
