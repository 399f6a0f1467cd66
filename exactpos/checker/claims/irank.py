"""The I-rank: a solution of Mx < 0, and multipliers that rule out any with fewer nonzero entries."""

import itertools

from exactpos.checker.expressions import Algebra
from exactpos.checker.matrices import Matrix, read_matrix, read_vector
from exactpos.checker.numbers.values import sign
from exactpos.checker.reading import Json, get, need, only


def _open_columns(matrix: Matrix, multipliers: Json, algebra: Algebra) -> set[int]:
    """The columns in which multipliers y ≥ 0, y ≠ 0 have Mᵀy ≠ 0: every solution of Mx < 0 uses one of those."""
    y = read_vector(multipliers, matrix.rows, algebra)
    need(set(map(sign, y)) in ({1}, {0, 1}), "the multipliers must be nonnegative and not all zero")
    return {j for j, value in enumerate(matrix.transposed().apply(y)) if sign(value)}


def irank(source: Json, claim: Json, proof: Json, algebra: Algebra) -> None:
    only(source, "A")
    only(claim, "kind", "rank")
    matrix = read_matrix(source.get("A"), algebra)
    rank, n = None if claim.get("rank", "") is None else get(claim, "rank", int), matrix.columns
    if rank == 0:
        need(not _open_columns(matrix, proof.get("y"), algebra), "the multipliers do not give Mᵀy = 0")
        return
    x = read_vector(proof.get("x"), n, algebra)
    need(set(map(sign, matrix.apply(x))) == {-1}, "x does not solve Mx < 0")
    if rank is not None:
        need(n - x.count(0) == n + 1 - rank, "x does not have n + 1 - rank nonzero entries")
        obstacles = [_open_columns(matrix, y, algebra) for y in get(proof, "obstacles", list)]
        for columns in itertools.combinations(range(n), n - rank) if rank < n else ():
            is_blocked = any(needed.isdisjoint(columns) for needed in obstacles)
            need(is_blocked, "a solution with fewer nonzero entries is not ruled out")
