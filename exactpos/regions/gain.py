"""The region of a feedback gain: Mitkowski 2000, (11) to (13) and Section 4. The loop is A + BK, never A - BK."""

from collections.abc import Mapping

from flint import fmpq

from exactpos import limits
from exactpos.errors import InputError, Undecided, suggestion
from exactpos.exact.algebra.ratfunc import Field, natural_order, simplified
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry
from exactpos.exact.expressions.relations import Relation, domain
from exactpos.exact.matrices.determinants import determinant
from exactpos.exact.matrices.matrix import Matrix
from exactpos.models import IntervalModel, Model, Standard
from exactpos.regions.family import Family, Loop
from exactpos.spectra.sampling import sampled_plant
from exactpos.stability.verdicts import Want


def _ports(plant: Model, state: bool) -> tuple[Matrix, Matrix | None]:
    b, c = plant.port("B"), plant.port("C")
    if b is None:
        raise InputError(f'feedback needs the input matrix B, which this system (model "{plant.kind}") does not have')
    if c is None and not state:
        raise InputError("output feedback needs the output matrix C; for state feedback u = Kx, add --state")
    return b, None if state else c


def gain_names(plant: Model, state: bool) -> list[list[str]]:
    """K for a scalar gain, and else K_1_1, K_1_2 and so on."""
    b, c = _ports(plant, state)
    rows, cols = b.cols, c.rows if c else plant.states
    if rows * cols > limits.PARAMETERS:
        raise Undecided(
            f"the gain has {rows * cols:,} entries, and a region takes up to {limits.PARAMETERS}; try stabilize"
        )
    return [["K"]] if rows == cols == 1 else [[f"K_{i + 1}_{j + 1}" for j in range(cols)] for i in range(rows)]


def _resolved(k: Matrix, d: Matrix) -> tuple[Matrix, Relation]:
    """K(I - DK)⁻¹ by Cramer's rule, and the condition that the inverse exists."""
    field = Field.of([*k.trees, *d.trees])
    table = [list(map(field, row)) for row in (Matrix.identity(d.rows) - d @ k).dense()]
    if not (whole := determinant(table)):
        raise InputError("I - DK is singular for this gain, so the loop is not defined")
    rows = [list(map(field, row)) for row in k.dense()]
    solved = [
        [(determinant([*table[:j], row, *table[j + 1 :]]) / whole).entry() for j in range(d.rows)] for row in rows
    ]
    return Matrix.from_rows(solved), Relation(whole.entry(), "!=")


def closed_loop(plant: Model, k: Matrix, state: bool) -> tuple[Model, tuple[Relation, ...]]:
    """A + BK, or A + BK(I - DK)⁻¹C, and what its being defined needs."""
    b, c = _ports(plant, state)
    well_posed = tuple(domain(*k.trees))
    if c and (d := plant.port("D")) and d.values:
        k, condition = _resolved(k, d)
        well_posed = (*well_posed, condition)
    feedback = b @ k @ c if c else b @ k
    bounds = (
        {"A_min": plant.lowest, "A_max": plant.reduced} if isinstance(plant, IntervalModel) else {"A": plant.reduced}
    )
    matrices = {key: (bound + feedback).map(simplified) for key, bound in bounds.items()}
    kind = IntervalModel if isinstance(plant, IntervalModel) else Standard
    return kind(plant.time, matrices, plant.assumptions, plant.labels, plant.title), well_posed


def gain_family(
    plant: Model, want: Want, *, state: bool = False, step: Entry | None = None, fixed: Mapping[str, Entry] = {}
) -> Family:
    """The closed loop as a family in the gain, whose region is the answer. `fixed` sets some entries of the gain."""
    names = gain_names(plant, state)
    if taken := expr.names(*plant.trees) & {name for row in names for name in row}:
        raise InputError(f'the plant has a parameter "{min(taken)}", which is the name of the gain; rename it')
    flat = [name for row in names for name in row]
    assumed = set(plant.parameters) - expr.names(*plant.trees)
    if strays := {name for name in (*fixed, *assumed) if name == "K" or name.startswith("K_")} - set(flat):
        raise InputError(f'the gain has no entry "{min(strays)}": {suggestion(min(strays), flat)}')
    k = Matrix.from_rows([[fixed.get(name, expr.name(name)) for name in row] for row in names])
    sampled = plant if step is None else sampled_plant(plant, step)
    model, well_posed = closed_loop(sampled, k, state)
    singular_like = None
    if step is not None:
        well_posed = (*domain(*plant.trees), *well_posed)  # A divisor or a root of the plant may cancel in sampling.
        if _hold_is_invertible(plant, step):
            singular_like = -closed_loop(plant, k, state)[0].reduced
    parameters = tuple(sorted({*plant.parameters, *sampled.parameters, *expr.names(*k.trees)}, key=natural_order))
    return Family(
        model, want, parameters, Loop(plant, sampled, k, state, step), well_posed, singular_like, tuple(k.trees)
    )


def _hold_is_invertible(plant: Model, step: Entry) -> bool:
    """Whether Ψ, the integral of e^(At) over one step, is surely invertible.

    The sampled loop minus I is Ψ times the continuous loop, so then both are singular for the same gains. Ψ is singular
    only if hλ is a nonzero multiple of 2πi for an eigenvalue λ, which no algebraic number is, as π is transcendental.
    """
    return isinstance(step, fmpq) and not plant.reduced.trees
