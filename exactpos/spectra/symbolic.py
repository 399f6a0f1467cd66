"""e^(At) for a matrix with parameters or irrational entries, whose eigenvalues are rational functions of them.

The formula holds wherever its denominators are not zero, that is, where eigenvalues that differ as functions differ.
"""

import math
from collections.abc import Sequence

from flint import fmpq

from exactpos.errors import Undecided
from exactpos.exact.algebra.ratfunc import Field, RatFunc
from exactpos.exact.algebra.semialgebraic import SemialgebraicSet
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import ONE, ZERO, Entry
from exactpos.exact.expressions.relations import NULL, Relation, sides_of
from exactpos.exact.matrices.determinants import Table, charpoly
from exactpos.exact.matrices.matrix import Matrix
from exactpos.exact.numbers import reals

_S = expr.name("#λ")


def eigenvalues(matrix: Matrix, guests: Sequence[Entry] = ()) -> tuple[Field, list[tuple[list[RatFunc], int]]]:
    """The irreducible factors of the characteristic polynomial, lowest coefficient first, with their multiplicities."""
    field = Field.of([*matrix.trees, *guests, _S])
    total = field(0)
    for coefficient in charpoly([list(map(field, row)) for row in matrix.dense()]):
        total = total * field(_S) + coefficient
    factors = [(field.coefficients(factor, _S), int(m)) for factor, m in field.lowered(total.num).factor()[1]]
    return field, [(list(map(field, c)), m) for c, m in factors if len(c) > 1]


def _times(a: Table, b: Table) -> Table:
    return [[sum((x * y for x, y in zip(row, column) if x and y), row[0] * 0) for column in zip(*b)] for row in a]


def _distinct(roots: list[tuple[RatFunc, int]], subset: SemialgebraicSet) -> list[tuple[RatFunc, int]]:
    """Roots that differ in form but never in value count as one."""
    found: list[tuple[RatFunc, int]] = []
    for root, count in roots:
        gaps = [root - other for other, _ in found]
        same = [reals.vanishes(gap.num, subset.field) or subset.knowledge().signs(gap) == NULL for gap in gaps]
        count += sum(m for (_, m), equal in zip(found, same) if equal)
        found = [*(pair for pair, equal in zip(found, same) if not equal), (root, count)]
    return found


def exponential(matrix: Matrix, t: Entry, assumptions: Sequence[Relation] = ()) -> Matrix:
    """By the projections on the generalised eigenspaces."""
    field, factors = eigenvalues(matrix, sides_of(assumptions))
    if any(len(c) > 2 for c, _ in factors):
        raise Undecided(
            "with parameters, a closed form needs eigenvalues that are rational in them; fix some with --set"
        )
    roots, n = _distinct([(-c[0] / c[1], m) for c, m in factors], SemialgebraicSet(field, assumptions)), matrix.rows
    table = [list(map(field, row)) for row in matrix.dense()]
    identity = [[field(int(i == j)) for j in range(n)] for i in range(n)]
    terms = []
    for root, m in roots:
        moved = [[x - root * one for x, one in zip(*rows)] for rows in zip(table, identity)]
        # With N = A - λI, each other root μ gives the factor (I + N/(λ - μ)), which removes its eigenspace.
        part = identity
        for other, count in (pair for pair in roots if pair[0] is not root):
            step = [[one + x / (root - other) for x, one in zip(*rows)] for rows in zip(moved, identity)]
            for _ in range(count):
                part = _times(part, step)
        # That product is I plus a nilpotent on this eigenspace, and I - (I - part)^m makes it the projection.
        rest, power = [[one - x for x, one in zip(*rows)] for rows in zip(part, identity)], identity
        for _ in range(m):
            power = _times(power, rest)
        part = [[one - x for x, one in zip(*rows)] for rows in zip(power, identity)]
        decay = expr.call("exp", expr.mul(root.entry(), t) if root else ZERO)
        for k in range(m):
            growth = expr.power(t, fmpq(k)) if k else ONE
            scaled = ((i, j, x / math.factorial(k)) for i, row in enumerate(part) for j, x in enumerate(row) if x)
            terms += [(i, j, expr.mul(x.entry(), growth, decay)) for i, j, x in scaled]
            part = _times(moved, part)
    return Matrix.gathered(matrix.shape, terms)
