"""The entries that break a model's positivity theorem."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from exactpos.exact.expressions.expr import Entry
from exactpos.exact.numbers import reals
from exactpos.models.base import Constrained


class Place(NamedTuple):
    """An entry of one of the model's matrices. Rows and columns count from 1."""

    matrix: str
    row: int
    column: int
    value: Entry

    @property
    def is_state(self) -> bool:
        """Whether it is in a state matrix, and not in B, C or D."""
        return self.matrix.startswith("A")


def constrained_entries(parts: Sequence[Constrained]) -> Iterator[Place]:
    """The nonzero entries whose signs matter."""
    for name, matrix, free_diagonal in parts:
        for i, j, value in matrix.items():
            if i != j or not free_diagonal:
                yield Place(name, i + 1, j + 1, value)


def violations(parts: Sequence[Constrained]) -> list[Place]:
    """The negative entries of matrices without parameters (Kaczorek 2011, Theorems 2.1 and 3.1)."""
    found = []
    for part in parts:
        name, matrix, free_diagonal = part
        if matrix.floats is None:
            found += [place for place in constrained_entries([part]) if reals.sign(place.value) < 0]
            continue
        # Rounding to the nearest double keeps the sign of every entry that has such a double.
        negative = np.flatnonzero(matrix.floats < 0)
        if free_diagonal:
            negative = negative[matrix.row[negative] != matrix.col[negative]]
        places = zip(matrix.row[negative].tolist(), matrix.col[negative].tolist(), negative.tolist())
        found += [Place(name, i + 1, j + 1, matrix.values[k]) for i, j, k in places]
    return found
