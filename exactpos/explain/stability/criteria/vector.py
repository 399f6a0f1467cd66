"""A positive vector, or the Farkas alternative."""

from exactpos.exact.matrices.matrix import Matrix
from exactpos.stability.criteria.methods import Trials
from exactpos.stability.criteria.vector import PositiveVector
from exactpos.stability.verdicts import Verdict
from exactpos.stability.witnesses.rational import Classification
from exactpos.typeset.steps import Formula, Step, say, show

_SHOWN_STATES = 24


def _vector(found: Classification, matrix: Matrix) -> Formula:
    states, witness = found.worst
    vector = witness.vector
    if witness.left and len(states) < matrix.rows:
        vector = found.covector() or []
    name, product = ("y", "yᵀM") if witness.left else ("v", "Mv")
    if len(vector) == matrix.rows <= _SHOWN_STATES and not matrix.trees:
        image = (matrix.transposed if witness.left else matrix).shifted(found.shift).apply(vector)
        return show(f"{name} = {{}},   {product} = {{}}", vector, image)
    return show(name + " = {}", vector)


def witness_steps(found: Classification, matrix: Matrix) -> list[Step]:
    """`matrix` is the system's own. The classification may be that of a rational bound on it."""
    formula = _vector(found, matrix)
    if found.verdict is Verdict.STABLE:
        return [say("This $v > 0$ has $Mv < 0$, which proves stability", source="Yang and Hu 2020, Theorem 2"), formula]
    reason = say("On the states to blame this $v > 0$ has $Mv = 0$, so $M$ has the eigenvalue 0.")
    if found.witness.left:
        reason = say(
            "This $y ≥ 0$ has $yᵀM ≥ 0$, so no $v > 0$ has $Mv < 0$", source="Yang and Hu 2020, Theorems 2 and 3"
        )
    if found.verdict is Verdict.UNSTABLE:
        ending = "As $yᵀM > 0$ wherever $y > 0$, the weighted sum $yᵀx$ can grow without bound."
    elif len(found.blocks) == 1:
        ending = "The vector is positive and the product is 0, so the largest real part of $M$ is 0."
    else:
        ending = (
            f"Each of the {len(found.blocks):,} irreducible blocks of $M$ has a positive vector whose product with it "
            "is negative or 0, so the largest real part of $M$ is 0."
        )
    return [reason, formula, say(ending)]


def steps(found: PositiveVector, trials: Trials) -> list[Step]:
    return witness_steps(found.classification, trials.matrix)
