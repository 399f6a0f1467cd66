"""Matrix Market, numpy, MATLAB and Excel files, written by the libraries that users write them with."""

import datetime
import gzip
import io
import sys
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from exactpos.errors import InputError

ARRAY = np.array([[0.5, -0.1], [0.0, 0.4]])
EXPECTED = "1/2 -1/10; 0 2/5"
MARKET = "%%MatrixMarket matrix "


def written(save, *args, **options):
    buffer = io.BytesIO()
    save(buffer, *args, **options)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "coordinate real general\n% note\n\n2 3 3\n2 3 1/3\n1 1 0.10000000000000000001\n1 2 0\n",
            ".10000000000000000001 0 0; 0 0 1/3",
        ),
        ("coordinate integer symmetric\n2 2 2\n1 1 1\n2 1 2\n", "1 2; 2 0"),
        ("coordinate real skew-symmetric\n2 2 1\n2 1 -2.5\n", "0 2.5; -2.5 0"),
        ("coordinate pattern general\n2 2 1\n1 2\n", "0 1; 0 0"),
        ("coordinate real general\n1 2 0\n", "0 0"),
        ("array real general\n2 3\n1\n2\n3\n4\n5\n6\n", "1 3 5; 2 4 6"),
        ("array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n", "1 2 3; 2 4 5; 3 5 6"),
        ("array real skew-symmetric\n3 3\n1\n2\n3\n", "0 -1 -2; 1 0 -3; 2 3 0"),
    ],
)
def test_matrix_market(text, expected, load, holds):
    assert holds(load("a.mtx", MARKET + text).matrices["A"], expected)
    assert holds(load("a.MTX.gz", gzip.compress((MARKET + text).encode())).matrices["A"], expected)


def test_a_sparse_matrix_stays_sparse(load):
    matrix = load("a.mtx", MARKET + "coordinate real general\n1000000 1000000 1\n1000000 2 3\n").matrices["A"]
    assert list(matrix.items()) == [(999_999, 1, 3)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("array real general\n1000000000 1000000000\n1\n", "more than"),
        ("coordinate real general\n2 2 3\n1 1 0.5\n", "calls for 3 entries"),
        ("coordinate real general\n2 2 1\n0 1 0.5\n", "count from 1"),
        ("coordinate real general\n2 2 2\n1 1\n1 2 2 0.5\n", "3 values"),
        ("coordinate real general\n2 2 1\n2 1 0,5\n", "row 2, column 1"),
        ("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "twice"),
        ("coordinate complex general\n1 1 1\n1 1 1 1\n", "complex"),
        ("coordinate real general\n", "rows, columns, entries"),
    ],
)
def test_bad_matrix_market(text, cause, load):
    with pytest.raises(InputError, match=f"a.mtx: .*{cause}"):
        load("a.mtx", MARKET + text)


BINARY = {
    "double.npy": written(np.save, ARRAY),
    "half.npy": written(np.save, ARRAY.astype(np.float16)),
    "by_columns.npy": written(np.save, np.asfortranarray(ARRAY.astype(">f4"))),
    "unnamed.npz": written(np.savez_compressed, ARRAY),
    "named.npz": written(np.savez, A=ARRAY, other=np.array([None])),
    **{
        f"{kind}.npz": written(scipy.sparse.save_npz, scipy.sparse.csr_array(ARRAY).asformat(kind))
        for kind in ("csr", "csc", "coo", "bsr", "dia")
    },
    "dense.mat": written(scipy.io.savemat, {"A": ARRAY, "note": "text", "cells": np.array([1, "a"], dtype=object)}),
    "single.mat": written(scipy.io.savemat, {"M": ARRAY.astype(np.float32), "Ts": 0.1}, do_compression=True),
    "sparse.mat": written(scipy.io.savemat, {"A": scipy.sparse.csc_array(ARRAY)}),
    "struct.mat": written(scipy.io.savemat, {"Problem": {"name": "x", "A": scipy.sparse.csc_array(ARRAY)}}),
    "book.xlsx": workbook(
        data=[["Title"], [], [None, None, "old", "young"], [None, "young", -0.1, 0.5], [None, "old", 0.4, 0]]
    ),
}


@pytest.mark.parametrize("name", BINARY)
def test_binary_files(name, load, holds):
    for problem in (load(name, BINARY[name]), load("without_suffix", BINARY[name])):
        assert holds(problem.matrices["A"], EXPECTED)
        assert problem.matrices["A"].written is None and problem.time is None


def test_variables_named_like_keys(load, holds):
    variables = {"model": "delay", "time": "discrete", "A0": np.eye(2, dtype=bool), "A1": np.int8([[1, 2], [3, -4]])}
    for problem in (load("a.mat", written(scipy.io.savemat, variables)), load("a.npz", written(np.savez, **variables))):
        assert (problem.model, problem.time) == ("delay", "discrete")
        assert holds(problem.matrices["A0"], "1 0; 0 1") and holds(problem.matrices["A1"], "1 2; 3 -4")


def test_choosing_in_a_workbook(load, saved, holds):
    book = workbook(first=[[1]], second=[[9, 9, 9], [9, "1/2", -0.1], [9, 0, 0.4]])
    problem = load("a.xlsx", book, sheet="Second", cells="$b$2:c3")
    assert holds(problem.matrices["A"], EXPECTED) and "second" in problem.notes[0]
    assert holds(load("p.toml", 'A = { file = "a.xlsx", sheet = "second", range = "B2:C3" }').matrices["A"], EXPECTED)
    for options, cause in [
        ({}, "--sheet: first and second"),
        ({"sheet": "secnd"}, 'did you mean "second"'),
        ({"sheet": "second", "cells": "2B"}, "like C2:BK62"),
        ({"sheet": "second", "cells": "F6:G7"}, "empty"),
    ]:
        with pytest.raises(InputError, match=cause):
            load("a.xlsx", book, **options)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.npy", written(np.save, np.array([[None]])), "pickled"),
        ("a.npy", written(np.save, np.array("a"))[:-4] + b"\xff" * 4, "damaged"),
        ("a.pkl", b"anything", "pickled"),
        ("a.npy", written(np.save, np.zeros((2, 2, 2))), "3 dimensions"),
        ("a.npy", written(np.save, ARRAY).replace(b"(2, 2), }      ", b"(99999,99999),}"), "header"),
        ("a.npz", written(np.savez, X=ARRAY, Y=ARRAY), "named A: there are X and Y"),
        ("a.npz", written(np.savez, format="csr", shape=[2, 2], data=[1.0], indices=[7], indptr=[0, 1, 1]), "indices"),
        ("a.mat", written(scipy.io.savemat, {"A": ARRAY * 1j}), "row 1, column 1: .* not real"),
        ("a.mat", written(scipy.io.savemat, {"A": ARRAY})[:-9], "cut short"),
        ("a.mat", b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "-v7"),
        ("a.xlsx", b"text", "not an Excel workbook"),
        ("a.xlsx", workbook(data=[[1, 2], ["=A1", "=B1"]]), "no saved value"),
        ("a.xlsx", workbook(data=[[1, datetime.date(2024, 1, 2)], [3, 4]]), "date"),
        ("a.xls", b"", "save it as .xlsx"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(name, content, cause, load):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        load(name, content)


def test_unpacked_size_is_limited(load, monkeypatch):
    zeros = np.zeros((100, 100))
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", " " * 80_000)
    monkeypatch.setattr("exactpos.limits.FILE_BYTES", 10_000)
    for name, content in [
        ("a.npz", written(np.savez_compressed, zeros)),
        ("a.mat", written(scipy.io.savemat, {"A": zeros}, do_compression=True)),
        ("a.xlsx", archive.getvalue()),
    ]:
        with pytest.raises(InputError, match="unpacks to more"):
            load(name, content)


def test_a_missing_extra_names_the_command(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match="pip install openpyxl"):
        load("a.xlsx", BINARY["book.xlsx"])
