"""Fourier-Motzkin elimination that carries strict and weak inequalities apart.

Yang and Hu's I-minors (2020, Definition 3) are its steps. Their Theorem 12 treats every inequality as strict, which
loses the solutions that must lie on a weak one.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from exactpos import limits
from exactpos.errors import Undecided
from exactpos.exact.expressions.expr import ONE, ZERO


class _Row(NamedTuple):
    """An inequality, the multipliers of the given ones that make it, and as bits which of those are nonzero."""

    entries: list[Any]
    multipliers: dict[int, Any]
    origins: int


class Elimination(NamedTuple):
    """As from `simplex.homogeneous`, with each column eliminated and the number of inequalities left after it."""

    x: list[Any] | None
    y: list[Any] | None
    path: list[tuple[int, int]]


def _combined(up: _Row, down: _Row, column: int) -> _Row:
    a, b = ONE / up.entries[column], -ONE / down.entries[column]
    used = up.multipliers.keys() | down.multipliers.keys()
    multipliers = {i: a * up.multipliers.get(i, ZERO) + b * down.multipliers.get(i, ZERO) for i in used}
    return _Row([a * p + b * q for p, q in zip(up.entries, down.entries)], multipliers, up.origins | down.origins)


def eliminate(matrix: Sequence[Sequence[Any]], strict: Sequence[bool], sign: Callable[[Any], int]) -> Elimination:
    """Solve Mx ≤ 0, with < in the strict rows, over any ordered field.

    A combination is kept only if no other one uses a subset of its rows, as the rest are redundant (Chernikov's rule).
    """
    rows = [_Row(list(entries), {i: ONE}, 1 << i) for i, entries in enumerate(matrix)]
    strict_bits = sum(1 << i for i, flag in enumerate(strict) if flag)
    columns, stages, path = list(range(len(matrix[0]))), [], []
    while columns:
        signs = {c: [sign(row.entries[c]) for row in rows] for c in columns}
        column = min(columns, key=lambda c: (signs[c].count(1) - 1) * (signs[c].count(-1) - 1))
        ups, downs, kept = ([row for row, s in zip(rows, signs[column]) if s == side] for side in (1, -1, 0))
        columns.remove(column)
        stages.append((column, ups, downs))
        if len(ups) * len(downs) > 100 * limits.ELIMINATION_ROWS:
            raise _too_many()
        pairs = [
            (up, down) for up in ups for down in downs if (up.origins | down.origins).bit_count() <= len(stages) + 1
        ]
        for up, down in sorted(pairs, key=lambda pair: (pair[0].origins | pair[1].origins).bit_count()):
            outside = ~(up.origins | down.origins)
            if all(row.origins & outside for row in kept):
                kept.append(_combined(up, down, column))
                if len(kept) > limits.ELIMINATION_ROWS:
                    raise _too_many()
        rows = kept
        path.append((column, len(rows)))
    for row in rows:
        if row.origins & strict_bits:  # it reads 0 < 0
            return Elimination(None, [row.multipliers.get(i, ZERO) for i in range(len(matrix))], path)
    return Elimination(_substitute_back(stages, len(matrix[0]), sign), None, path)


def _too_many() -> Undecided:
    return Undecided(f"the elimination grows past {limits.ELIMINATION_ROWS:,} inequalities")


def _substitute_back(stages: list[tuple[int, list[_Row], list[_Row]]], n: int, sign: Callable[[Any], int]) -> list[Any]:
    x: list[Any] = [ZERO] * n
    for column, ups, downs in reversed(stages):
        tightest: list[Any] = []
        for rows, direction in ((ups, -1), (downs, 1)):
            best = None
            for row in rows:
                bound = -sum((a * value for a, value in zip(row.entries, x)), ZERO) / row.entries[column]
                best = bound if best is None or sign(bound - best) == direction else best
            tightest.append(best)
        high, low = tightest
        if ups and downs:
            x[column] = (low + high) / 2
        elif ups:
            x[column] = high - 1
        elif downs:
            x[column] = low + 1
    return x
