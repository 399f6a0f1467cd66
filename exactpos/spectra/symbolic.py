"""e^(At) for a matrix with parameters or irrational entries, whose eigenvalues need at most square roots.

The formula holds wherever its denominators are not zero, that is, where eigenvalues that differ as functions differ.
"""

import math
from collections.abc import Sequence

from flint import fmpq

from exactpos.errors import Undecided
from exactpos.exact.algebra.grouping import written
from exactpos.exact.algebra.ratfunc import Field, RatFunc
from exactpos.exact.algebra.roots import square_root
from exactpos.exact.algebra.semialgebraic import SemialgebraicSet
from exactpos.exact.algebra.solver import has, is_impossible
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import HALF, ONE, ZERO, Entry
from exactpos.exact.expressions.readable import readable
from exactpos.exact.expressions.relations import NEGATIVE, NULL, Relation, sides_of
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


def _at(coefficients: Sequence[RatFunc], table: Table) -> Table:
    """A polynomial at a matrix, with its lowest coefficient first."""
    value = [[x * 0 for x in row] for row in table]
    for c in reversed(coefficients):
        value = [[x + c if i == j else x for j, x in enumerate(row)] for i, row in enumerate(_times(value, table))]
    return value


def _side(value: RatFunc, subset: SemialgebraicSet) -> int:
    """The sign that a function has wherever it is not 0."""
    if not expr.names(entry := value.entry()):
        return reals.sign(entry)
    for side in (1, -1):
        opposite = has(value.num * value.den * side, NEGATIVE)
        if -side not in subset.knowledge().signs(value) or is_impossible(subset.field, [*subset.assumed, opposite]):
            return side
    raise Undecided(f"two eigenvalues are real or complex by the sign of {readable(value)}; say which with --assume")


def _square_root(value: RatFunc) -> Entry:
    """Of either sign, so that the root of w² can be w."""
    content, factors = (value.num * value.den).factor()
    if any(power % 2 for _, power in factors):
        return expr.power(written(value), HALF)
    whole = math.prod((value.field(factor) ** (int(power) // 2) for factor, power in factors), start=value.field(1))
    return expr.mul(square_root(content), (whole / value.field(value.den)).entry())


def _of_quadratic(
    q: Sequence[RatFunc], others: Sequence[Sequence[RatFunc]], table: Table, t: Entry, subset: SemialgebraicSet
) -> list[tuple[Entry, Table]]:
    """The part of e^(At) for the roots μ ± ν of a monic quadratic, as functions of time with their matrices.

    With the projection P, it is e^(μt)·(cosh(νt)·P + sinh(νt)/ν·(A - μI)P), which is even in ν.
    """
    field, centre = subset.field, -q[1] / 2
    u, v, part = field(1), field(0), _at([field(1)], table)
    for f in others:  # Their product is u + vλ at a root of q, and removes the other eigenspaces.
        a, b = (f[0] - q[0], f[1] - q[1]) if len(f) == 3 else f
        u, v, part = u * a - v * b * q[0], u * b + v * a - v * b * q[1], _times(part, _at(f, table))
    norm = u * u - u * v * q[1] + v * v * q[0]
    if not expr.names(norm.entry()) and not reals.sign(norm.entry()):
        raise Undecided("two factors of the characteristic polynomial share a root; write the radicals more simply")
    part = _times(part, _at([(u - v * q[1]) / norm, -v / norm], table))
    moved, square = _times(_at([-centre, field(1)], table), part), centre * centre - q[0]
    decay = expr.call("exp", expr.mul(centre.entry(), t) if centre else ZERO)
    if not (side := _side(square, subset)):
        return [(decay, part), (expr.mul(t, decay), moved)]
    root = _square_root(square * side)
    divisor = root
    if not expr.is_irrational(root):
        divisor, moved = ONE, [[x / field(root) for x in row] for row in moved]
    if side < 0:
        cosine, sine = (expr.call(name, expr.mul(root, t)) for name in ("cos", "sin"))
        return [(expr.mul(decay, cosine), part), (expr.div(expr.mul(decay, sine), divisor), moved)]
    fast, slow = (expr.call("exp", expr.mul(expr.add(centre.entry(), own), t)) for own in (expr.neg(root), root))
    even, odd = expr.mul(HALF, expr.add(slow, fast)), expr.div(expr.sub(slow, fast), expr.mul(fmpq(2), divisor))
    return [(even, part), (odd, moved)]


def exponential(matrix: Matrix, t: Entry, assumptions: Sequence[Relation] = ()) -> Matrix:
    """By the projections on the generalised eigenspaces."""
    field, factors = eigenvalues(matrix, sides_of(assumptions))
    if any(len(c) > 3 or (len(c) == 3 and m > 1) for c, m in factors):
        raise Undecided(
            "with parameters or irrational entries, a closed form needs a characteristic polynomial whose factors "
            "are linear, or quadratic and not repeated"
        )
    subset, n = SemialgebraicSet(field, assumptions), matrix.rows
    roots = _distinct([(-c[0] / c[1], m) for c, m in factors if len(c) == 2], subset)
    quadratics = [[x / c[2] for x in c] for c, _ in factors if len(c) == 3]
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
        for c in quadratics:  # Likewise q(A)/q(λ).
            part = _times(part, _at([x / (c[0] + c[1] * root + root * root) for x in c], table))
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
    for c in quadratics:
        others = [[-root, field(1)] for root, m in roots for _ in range(m)] + [
            own for own in quadratics if own is not c
        ]
        for function, part in _of_quadratic(c, others, table, t, subset):
            terms += [
                (i, j, expr.mul(x.entry(), function)) for i, row in enumerate(part) for j, x in enumerate(row) if x
            ]
    return Matrix.gathered(matrix.shape, terms)
