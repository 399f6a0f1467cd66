"""Large linear programs whose failure costs only a shorter answer, so that floats may choose what to try exactly."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactpos.exact.expressions.expr import ONE, ZERO
from exactpos.exact.inequalities.simplex import minimise

# Up to this many cells the exact method takes less time than importing HiGHS.
_SMALL_CELLS = 1_500


def _proposed_columns(a: Sequence[Sequence[fmpq]], b: Sequence[fmpq], cost: Sequence[fmpq]) -> list[int]:
    from scipy.optimize import linprog

    table = np.zeros((len(a), len(cost) + 1))
    for i, (row, value) in enumerate(zip(a, b)):
        own = {j: x for j, x in enumerate([*row, value]) if x}
        size = max(map(abs, own.values()), default=ONE)
        table[i, list(own)] = [int((x / size).p) / int((x / size).q) for x in own.values()]
    found = linprog([float(x) for x in cost], A_eq=table[:, :-1], b_eq=table[:, -1], method="highs-ds")
    return np.flatnonzero(found.x).tolist() if found.status == 0 else []


def try_minimise(a: Sequence[Sequence[fmpq]], b: Sequence[fmpq], cost: Sequence[fmpq]) -> list[fmpq] | None:
    """An x ≥ 0 that has Ax = b exactly, at a low cost. None proves nothing."""
    columns = list(range(len(cost))) if len(a) * len(cost) <= _SMALL_CELLS else _proposed_columns(a, b, cost)
    x = minimise([[row[j] for j in columns] for row in a], b, [cost[j] for j in columns]).x if columns else None
    values = dict(zip(columns, x or ()))
    return None if x is None else [values.get(j, ZERO) for j in range(len(cost))]
