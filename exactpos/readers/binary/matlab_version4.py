"""MATLAB's `.mat` files of version 4: for each variable five integers, its name, and its numbers by columns."""

import struct
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactpos.errors import InputError
from exactpos.readers.labels import Labelled
from exactpos.readers.messages import damaged
from exactpos.readers.objects import arrays
from exactpos.readers.variables import Variable, Variables

_KIND = "a MATLAB file of version 4"
_PRECISIONS = ("f8", "f4", "i4", "i2", "u2", "u1")
_TEXT, _SPARSE = 1, 2
_HEADER_BYTES = 20


class _Header(NamedTuple):
    dtype: np.dtype[np.generic]
    form: int
    rows: int
    columns: int
    is_complex: bool
    name_bytes: int


def _header(data: bytes, position: int) -> _Header | None:
    if len(data) < position + _HEADER_BYTES:
        return None
    for order, machine in (("<", 0), (">", 1000)):
        code, rows, columns, imaginary, name_bytes = struct.unpack_from(order + "5I", data, position)
        precision, form = divmod(code - machine, 10)
        if 0 <= precision < len(_PRECISIONS) and form <= _SPARSE and imaginary <= 1 and 0 < name_bytes <= 256:
            return _Header(np.dtype(order + _PRECISIONS[precision]), form, rows, columns, bool(imaginary), name_bytes)
    return None


def is_version4(data: bytes) -> bool:
    return _header(data, 0) is not None


def _load(header: _Header, table: NDArray[np.generic], key: str) -> Labelled:
    if header.form == _TEXT or header.is_complex or (header.form == _SPARSE and header.columns != 3):
        raise InputError(f"{key} is not a real matrix")
    with damaged(_KIND), np.errstate(all="ignore"):
        if header.form != _SPARSE:
            return Labelled(arrays.from_dense(table, key))
        row, column, values = table.T  # The last of these triples gives the size.
        shape = int(row[-1]), int(column[-1])
        return Labelled(arrays.from_coordinates(key, shape, row[:-1] - 1, column[:-1] - 1, values[:-1]))


def variables_in(data: bytes) -> Variables:
    found, position = {}, 0
    with damaged(_KIND):
        while position < len(data):
            if (header := _header(data, position)) is None:
                raise InputError("the file is cut short or damaged")
            start, shape = position + _HEADER_BYTES + header.name_bytes, (header.rows, header.columns)
            name = data[position + _HEADER_BYTES : start].decode("latin-1").partition("\0")[0]
            table = np.frombuffer(data, header.dtype, shape[0] * shape[1], start).reshape(shape, order="F")
            load = partial(_load, header, table)
            if header.form == _TEXT:
                found[name] = Variable(load, False, "".join(chr(int(code)) for code in table.ravel()[:1_000]))
            else:
                found[name] = Variable(load, table.size > 1, shape=None if header.form == _SPARSE else shape)
            position = start + table.nbytes * (1 + header.is_complex)
    return found
