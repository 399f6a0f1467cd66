"""Saved files in which a careless reader would find another system than the one that was meant."""

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
import xlsxwriter

from exactpos.errors import InputError
from exactpos.readers import read

A = np.array([[0.5, 0.1], [0.2, 0.4]])
EXPECTED = "0.5 0.1; 0.2 0.4"


def sheet(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_a_formula_that_was_never_calculated(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_row(0, 0, [0.5, "=3*0.5"])
    with pytest.raises(InputError, match="did not calculate"):
        read(tmp_path / "a.xlsx")


def test_a_numeric_cell_has_no_thousands_mark(tmp_path, holds):
    path = sheet(tmp_path / "a.xlsx", [["1.234,5", 1.234], [6, 4]])
    assert holds(read(path).matrices["A"], "1234.5 1.234; 6 4")


def test_blanks_in_a_range_are_remarked(tmp_path):
    notes = read(sheet(tmp_path / "a.xlsx", [[1, 2], [], [3, 4]]), cells="A1:C4").notes
    assert {"2 empty rows skipped", "1 empty column skipped"} <= set(notes)


@pytest.mark.parametrize(("name", "cause"), [("E", "descriptor"), ("A_d", "delayed"), ("A1", "delayed")])
@pytest.mark.parametrize("suffix", [".mat", ".npz", ".tex"])
def test_a_further_term_is_not_dropped(name, cause, suffix, tmp_path):
    path, matrices = tmp_path / f"a{suffix}", {"A": A, name: -A}
    if suffix == ".tex":
        body = r" = \begin{bmatrix} 2 & 0 \\ 0 & 2 \end{bmatrix}$"
        path.write_text(f"$A{body}, ${name.replace('A1', 'A_1')}{body}")
    elif suffix == ".mat":
        scipy.io.savemat(path, matrices)
    else:
        np.savez(path, **matrices)
    with pytest.raises(InputError, match=cause):
        read(path)


def test_a_delayed_term_that_is_a_formula():
    with pytest.raises(InputError, match="A_d is given"):
        read(r"$A = \begin{bmatrix} -1 \end{bmatrix}$ and $A_d = 2I$")


def test_a_struct_beside_another_matrix(tmp_path, holds):
    scipy.io.savemat(tmp_path / "a.mat", {"Q": np.eye(2), "sys": {"A": A, "B": A[:, :1]}})
    matrices = read(tmp_path / "a.mat").matrices
    assert holds(matrices["A"], EXPECTED) and holds(matrices["B"], "0.5; 0.2")


@pytest.mark.parametrize("matrix", [A, scipy.sparse.csc_array(A)])
def test_version_4(matrix, tmp_path, holds):
    scipy.io.savemat(tmp_path / "a.mat", {"A": matrix, "time": "discrete"}, format="4")
    problem = read(tmp_path / "a.mat")
    assert holds(problem.matrices["A"], EXPECTED) and problem.time == "discrete"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("matrix\n# rows: 2\n# columns: 2\n 0.5 0.10000000000000001\n 0.20000000000000001 0.4", EXPECTED),
        ("diagonal matrix\n# rows: 2\n# columns: 2\n1\n2", "1 0; 0 2"),
        ("sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n2 1 3\n1 2 0.5", "0 0.5; 3 0"),
        ("int32 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3\n 4", "1 3; 2 4"),
    ],
)
def test_octaves_text(body, expected, load, holds):
    cell = "# name: c\n# type: cell\n# rows: 1\n# columns: 1\n# name: <cell-element>\n# type: scalar\n7\n\n"
    assert holds(load("a.mat", f"# Created by Octave\n{cell}# name: A\n# type: {body}\n\n").matrices["A"], expected)


def test_a_mat_file_in_ascii(load, holds):
    assert holds(load("a.mat", " 5.0e-01 1.0e-01\n 2.0e-01 4.0e-01\n").matrices["A"], EXPECTED)
