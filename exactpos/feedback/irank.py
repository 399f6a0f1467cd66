"""The gain by elimination: Yang and Hu 2020, (22) to (27) and Theorem 12.

As printed the theorem is only sufficient, since the I-rank makes every inequality strict. It fails on their own
Example 1, where entry (1,2) of the closed loop stays 0. Here the weak inequalities stay weak.
"""

from typing import NamedTuple

from flint import fmpq

from exactpos import limits
from exactpos.errors import Undecided
from exactpos.exact.expressions.expr import ZERO
from exactpos.exact.inequalities.elimination import eliminate
from exactpos.exact.numbers import reals
from exactpos.feedback.program import Conflict, Program
from exactpos.feedback.search import Gain, shortened


class Eliminations(NamedTuple):
    """How many inequalities of each kind there were, and how many are left after each unknown is eliminated."""

    strict: int
    weak: int
    left: list[int]


def by_elimination(program: Program) -> tuple[Conflict | Gain, Eliminations]:
    """Eliminate d and z, one unknown at a time. A combination is strict if one of its parts is."""
    n, p = program.n, program.inputs
    if n * (p + 1) > limits.ELIMINATION_UNKNOWNS:
        raise Undecided(
            f"elimination takes up to {limits.ELIMINATION_UNKNOWNS} unknowns, and there are {n * (p + 1):,}; use "
            "--method lp"
        )
    rows = [[*m, *b * n] for m, b in zip(program.m, program.b.dense())]
    rows += [[fmpq(-(i == j)) for j in range(n * (p + 1))] for i in range(n)]
    places = []
    for number, requirement in enumerate(program.requirements):
        for j, h in enumerate(requirement.h):
            if h is not None:
                row = [ZERO] * (n * (p + 1))
                row[j], row[n + p * j : n + p * (j + 1)] = -h, [-x for x in requirement.g]
                rows.append(row)
                places.append((number, j))
    try:
        x, y, path = eliminate(rows, [k < 2 * n for k in range(len(rows))], reals.sign)
    except Undecided as reason:
        raise Undecided(f"{reason}; use --method lp") from None
    eliminations = Eliminations(2 * n, len(places), [left for _, left in path])
    if x is None:
        assert y is not None
        return Conflict(y[:n], {place: weight for place, weight in zip(places, y[2 * n :]) if weight}), eliminations
    return shortened(program, [[x[n + p * j + i] / x[j] for j in range(n)] for i in range(p)]), eliminations
