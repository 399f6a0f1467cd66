"""Exact solutions of square linear systems, dense or sparse."""

import heapq
from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from exactpos import limits
from exactpos.errors import Undecided
from exactpos.exact.expressions.expr import ZERO
from exactpos.exact.matrices.matrix import Matrix


def solve(matrix: Matrix, rhs: Sequence[fmpq]) -> list[fmpq] | None:
    """The x with matrix·x = rhs; None if the matrix is singular."""
    n = matrix.rows
    if n > 100 and len(matrix.values) < (4 if n <= limits.EXACT_SOLVE_STATES else 40) * n:
        try:
            return _eliminate(matrix, list(rhs))
        except Undecided:
            pass
    if n > limits.EXACT_SOLVE_STATES:
        raise Undecided(f"floats cannot settle a block of {n:,} states, and its exact solve is past the work limit")
    try:
        return matrix.to_flint().solve(fmpq_mat(n, 1, list(rhs))).entries()
    except ZeroDivisionError:
        return None


def _eliminate(matrix: Matrix, rhs: list[fmpq]) -> list[fmpq] | None:
    """Gaussian elimination, shortest row first, which fills in nothing on chains, rings and trees."""
    rows: list[dict[int, fmpq]] = [{} for _ in rhs]
    columns: list[set[int]] = [set() for _ in rhs]
    for i, j, value in matrix.items():
        rows[i][j] = value
        columns[j].add(i)
    queue = sorted((len(row), i) for i, row in enumerate(rows))
    pivots: dict[int, int] = {}
    # Once it fills in, FLINT's dense solve is the quicker one.
    work, most = 0, min(limits.ELIMINATION_WORK, 2 * len(rhs) ** 3)
    while queue:
        length, i = heapq.heappop(queue)
        if i in pivots or length != len(rows[i]):
            continue
        if not rows[i]:
            return None
        for j in rows[i]:
            columns[j].discard(i)
        pivots[i] = c = i if i in rows[i] else min(rows[i])
        for k in sorted(columns[c]):
            factor = rows[k].pop(c) / rows[i][c]
            rhs[k] -= factor * rhs[i]
            for j in rows[i].keys() - {c}:
                rows[k][j] = rows[k].get(j, ZERO) - factor * rows[i][j]
                columns[j].add(k)
                if not rows[k][j]:
                    del rows[k][j]
                    columns[j].discard(k)
            heapq.heappush(queue, (len(rows[k]), k))
            if (work := work + length * (200 + factor.height_bits())) > most:
                raise Undecided("sparse elimination is past the work limit")
    x = [ZERO] * len(rhs)
    for i, c in reversed(pivots.items()):
        x[c] = (rhs[i] - sum((value * x[j] for j, value in rows[i].items() if j != c), ZERO)) / rows[i][c]
    return x
