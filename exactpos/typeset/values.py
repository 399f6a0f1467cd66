"""What the terminal and LaTeX share: which kind of thing a value is, and how much of a large one to show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeGuard

from exactpos.exact.expressions.expr import Entry
from exactpos.exact.matrices.matrix import Matrix

GAP = None  # stands for the rows, columns or entries that are left out


@dataclass(frozen=True)
class Digits:
    """A number to be shown by its leading digits, with `extra` more of them than usual."""

    value: Entry
    extra: int = 0


def is_matrix(value: object) -> TypeGuard[Matrix | Sequence[Sequence[Any]]]:
    return isinstance(value, Matrix) or (isinstance(value, list | tuple) and bool(value) and isinstance(value[0], list))


def shape(matrix: Matrix | Sequence[Sequence[Any]]) -> tuple[int, int]:
    return matrix.shape if isinstance(matrix, Matrix) else (len(matrix), len(matrix[0]))


def kept(count: int, most: int) -> list[int | None]:
    """Which of `count` things to show: all, or the first few, a gap, and the last."""
    return [*range(count)] if count <= most else [*range(most - 2), GAP, count - 1]


def corner(matrix: Matrix | Sequence[Sequence[Any]], rows: int, cols: int) -> list[list[Any]]:
    """At most rows × cols cells of a matrix, with a gap where some are left out."""
    height, width = shape(matrix)

    def cell(i: int | None, j: int | None) -> Any:
        if i is None or j is None:
            return GAP
        return matrix[i, j] if isinstance(matrix, Matrix) else matrix[i][j]

    return [[cell(i, j) for j in kept(width, cols)] for i in kept(height, rows)]


def fields(template: str, values: Sequence[Any]) -> Iterator[tuple[str, list[Any]]]:
    """Each stretch of a template, with the value that follows it in a list; the last stretch has none."""
    for k, text in enumerate(template.split("{}")):
        yield text, list(values[k : k + 1])
