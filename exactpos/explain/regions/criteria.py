"""The functions of the parameters that must be positive for stability, each written out."""

from collections.abc import Sequence
from typing import NamedTuple

from exactpos.exact.algebra.ratfunc import RatFunc
from exactpos.exact.matrices.determinants import charpoly
from exactpos.exact.matrices.matrix import Matrix
from exactpos.explain.notation import SMALL, free_letter, negated_matrix, polynomial, state_names, variable_of
from exactpos.explain.references import GANTMACHER
from exactpos.explain.regions.family import closed_matrix, reduction, subject_of
from exactpos.explain.stability.criteria import minors
from exactpos.explain.stability.criteria.charpoly import written_out
from exactpos.explain.stability.nonpositive import first_order
from exactpos.regions.family import Family
from exactpos.regions.hurwitz import hurwitz_matrix
from exactpos.regions.line import Theorem
from exactpos.regions.space import Criterion
from exactpos.typeset.steps import Formula, Step, say, show, side_by_side, worked
from exactpos.typeset.values import Determinant

_SHOWN_BLOCKS = 16


class Shown(NamedTuple):
    """The steps, and what they call each of the criterion's functions."""

    steps: list[Step]
    names: list[Formula]


def _block(matrix: Matrix, states: Sequence[int]) -> Matrix:
    return Matrix.from_rows([[matrix[i, j] for j in states] for i in states])


def _minors(family: Family, criterion: Criterion) -> Shown:
    subject, count = subject_of(family), 0
    matrix = negated_matrix(closed_matrix(family, "A_max") if family.loop else family.model.reduced, family.model)
    steps = [*reduction(family), minors.theorem(subject)]
    if len(criterion.blocks) > 1:
        steps.append(
            say("The states can be ordered so that the matrix is block triangular, so we test each diagonal block.")
        )
    for states, values in list(zip(criterion.blocks, criterion.values))[:_SHOWN_BLOCKS]:
        named, is_sorted = state_names(family.model, states), states == sorted(states)
        if len(criterion.blocks) > 1:
            steps.append(say(f"For {{}}{'' if is_sorted else ', in this order,'} we have", named))
        elif is_sorted:
            steps.append(say("They are" if len(states) > 1 else "The only one is"))
        else:
            steps.append(say("The order of the states does not matter. For {}, in this order, the minors are", named))
        steps.append(minors.as_determinants(_block(matrix, states), values, count + 1))
        count += len(values)
    if len(criterion.blocks) > _SHOWN_BLOCKS:
        steps.append(say("The other blocks are treated in the same way."))
    return Shown(steps, [show(f"Δ_{k + 1}") for k in range(sum(map(len, criterion.values)))])


def _of_block(family: Family, block: Matrix, values: Sequence[RatFunc], name: str) -> Shown:
    model, n = family.model, block.rows
    x, q = variable_of(model), list(values[: n + 1])
    p = q if model.continuous else charpoly([list(map(family.field, row)) for row in block.dense()])
    steps = written_out(show(f"χ({{}}) = det({{}}I - {name})", x, x), block, p, x)
    if not model.continuous:
        w = free_letter(model, "sw")
        substitution = say(
            "The substitution ${} = (1 + {})/(1 - {})$ takes the unit disc to the left half-plane, and", x, w, w
        )
        steps += [substitution, show(f"(1 - {{}})^{{{n}}} χ({{}}) = {{}}", w, x, polynomial(q, w))]
    orders = range(n - 1, 1, -2)[::-1]
    hurwitz, shown = hurwitz_matrix(q), []
    for k, value in zip(orders, values[n + 1 :]):
        determinant = worked("{}", Determinant([row[:k] for row in hurwitz[:k]])) if k < SMALL else ""
        shown.append(show(f"H_{k} = {{}}{{}}", determinant, value))
    if shown:
        steps += [
            say("The Hurwitz determinant that is needed is" if n < 5 else "Its Hurwitz determinants are"),
            side_by_side(shown),
        ]
    return Shown(steps, [*(show("{}", c) for c in q), *(show(f"H_{k}") for k in orders)])


def _hurwitz(family: Family, criterion: Criterion) -> Shown:
    model, name = family.model, subject_of(family).name
    matrix = closed_matrix(family) if family.loop else model.first_order()
    assert matrix is not None
    determinants = "" if max(map(len, criterion.blocks)) < 3 else " and its Hurwitz determinants $H_{n-1}, H_{n-3}, …$"
    degree = "degree $n$" if determinants else "degree 1 or 2"
    theorem = say(
        f"The roots of a polynomial of {degree} with a positive leading coefficient have negative real parts if and "
        f"only "
        f"if its coefficients{determinants} are positive",
        source=GANTMACHER.at("Chapter XV"),
    )
    steps, names = [*first_order(model, matrix), theorem], []
    for k, (states, values) in enumerate(zip(criterion.blocks, criterion.values), 1):
        is_whole = len(states) == matrix.rows
        own = _of_block(family, _block(matrix, states), values, name if is_whole else f"{name}^{{[{k}]}}")
        names += own.names
        if is_whole:
            steps += [say("The characteristic polynomial is"), *own.steps]
        elif k <= _SHOWN_BLOCKS:
            rows = state_names(model, [i % model.states for i in states])
            steps += [say(f"The irreducible diagonal block ${name}^{{[{k}]}}$ of {{}} has", rows), *own.steps]
    return Shown(steps, names)


def criterion_steps(family: Family, criterion: Criterion) -> Shown:
    return (_minors if criterion.theorem is Theorem.METZLER else _hurwitz)(family, criterion)
