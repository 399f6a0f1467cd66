"""The system that a certificate speaks of: the model as it was given, unreduced."""

from exactpos.certify.parts import Fields
from exactpos.exact.expressions.printing import exact_text
from exactpos.exact.matrices.matrix import Decimals, Matrix
from exactpos.models import Model
from exactpos.models.base import GAIN_BOUNDS

# A larger matrix that is mostly zeros is written as a list of its entries.
_DENSE_ENTRIES = 2_500


def _matrix(matrix: Matrix, *, dense: bool = False) -> object:
    texts = matrix.values.fractions() if isinstance(matrix.values, Decimals) else map(exact_text, matrix.values)
    cells = zip(matrix.row.tolist(), matrix.col.tolist(), texts)
    if dense or matrix.rows * matrix.cols <= max(_DENSE_ENTRIES, 2 * len(matrix.values)):
        table = [["0"] * matrix.cols for _ in range(matrix.rows)]
        for i, j, text in cells:
            table[i][j] = text
        return table
    return {"rows": matrix.rows, "columns": matrix.cols, "entries": [[i + 1, j + 1, text] for i, j, text in cells]}


def system_of(system: Model | Matrix) -> Fields:
    """Under the keys of its problem file, and as JSON already."""
    if isinstance(system, Matrix):
        return {"A": _matrix(system)}
    fields: Fields = {"model": system.kind, "time": system.time.value}
    for key in sorted(system.matrices):
        if key in system.lists:
            fields[key] = list(map(exact_text, system.listed(key)))
        else:
            fields[key] = _matrix(system.matrices[key], dense=key in GAIN_BOUNDS)
    if system.assumptions:
        fields["assume"] = list(map(exact_text, system.assumptions))
    return fields
