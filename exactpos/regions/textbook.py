"""A small region of one parameter by the route of a textbook: solve each inequality, then intersect.

`line` finds the same set from one determinant. The two are compared, so a derivation cannot contradict its answer.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from exactpos.errors import Fault
from exactpos.exact.algebra.ratfunc import RatFunc
from exactpos.exact.algebra.roots import Polynomial
from exactpos.exact.expressions.relations import NONZERO, POSITIVE, Signs
from exactpos.exact.matrices.determinants import leading_minors
from exactpos.exact.numbers.intervals import Interval, difference, intersection
from exactpos.regions.family import Family
from exactpos.regions.hurwitz import lienard_chipart
from exactpos.regions.line import Line, Stability, Theorem
from exactpos.regions.space import Criterion


@dataclass(frozen=True)
class Working:
    """The functions that must be positive, and where each is."""

    criterion: Criterion
    solutions: Sequence[list[Interval]]


def solved(value: RatFunc, signs: Signs, family: Family, within: Sequence[Interval]) -> list[Interval]:
    """Where a function has one of the signs. Pieces that lie wholly outside a set are left out, if another stays."""
    line = Line(family)
    defined = Polynomial(value.den, family.field, line.variable).where(NONZERO)
    pieces = intersection(defined, line.polynomial(value).where(signs))
    return [piece for piece in pieces if intersection([piece], within)] or pieces


def by_inequalities(family: Family, found: Stability, within: Sequence[Interval]) -> Working:
    """The leading minors of a positive system (Kaczorek 2011, Theorems 2.2 and 3.2), or else Hurwitz's conditions."""
    model = family.model
    matrix = (-model.reduced).shifted(-model.shift) if found.theorem is Theorem.METZLER else model.first_order()
    assert matrix is not None
    table = [list(map(family.field, row)) for row in matrix.dense()]
    values = leading_minors(table) if found.theorem is Theorem.METZLER else lienard_chipart(table, model.continuous)
    solutions, common = [solved(value, POSITIVE, family, within) for value in values], list(within)
    for solution in solutions:
        common = intersection(common, solution)
    if difference(common, found.region) or difference(found.region, common):
        raise Fault("the inequalities of the derivation give another region than the one that was found")
    return Working(Criterion(found.theorem, [list(range(matrix.rows))], [values]), solutions)
