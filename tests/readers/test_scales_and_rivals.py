"""What stands around a matrix may change which one is meant, or its scale. Then it is refused, and never skipped."""

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import exactpos as ep

BODY = ",a,b\na,1,2\nb,3,4\n"
SS = "sys = ss([1 2; 3 4], [1; 0], [1 0], 0);\n"
TITLES = ["Per cent", "Percentages", "Angaben in Prozent", "Rates, ‰", "Rates per 1000", "In thousandths"]
TITLES += ["Unit: 10^-3", "Unit: 1e-3", "Rates in 10⁻³ h⁻¹", "Scale factor 5", "Values x 0.01", "Rates /1000"]
REFUSED = [
    *(("a.csv", f"0.5,{cell}\n0.1,0.2\n", "power of ten") for cell in ("1.5×10-3", "1.5*10-3", "10-3")),
    *(("a.csv", f"0.5,{cell}\n0.1,0.2\n", "range") for cell in ("0.1-0.2", "0.1–0.2", "2.5-3")),
    *(("a.csv", f"{title}\n{BODY}", "factor") for title in [*TITLES, "# x 1e-3", "# in %"]),
    ("a.csv", "%" + BODY, "factor"),
    ("a.csv", ",a (%),b (%)\na,1,2\nb,3,4\n", "factor"),
    ("a.csv", ",a,b\n,%,%\na,1,2\nb,3,4\n", "factor"),
    ("a.csv", ",Industry,Farms\n1 Farms,1,2\n2 Industry,3,4\n", "another place"),
    ("a.csv", ",b_FR,a_DE\nDE_a,1,2\nFR_b,3,4\n", "another place"),
    ("a.m", "M = [1 2; 3 4];\nr = max(eig(M));\nL = M/r;\n", "named A"),
    ("a.csv", ",Ad,Juv\nJuvenile,1,2\nAdult,3,4\n", "another place"),
    *(("a.csv", f",a,{name}\na,1,1\n{name},1,1\n", "a total") for name in ("Σ", "Subtotal", "Intermediate total")),
    ("a.R", "U <- matrix(c(1, 2, 3, 4), 2)\nL <- U\nL[1, 2] <- 3\n", "named A"),
    ("a.R", "Z <- matrix(c(1, 2, 3, 4), 2)\ncoef <- sweep(Z, 2, c(9, 9), '/')\n", "named A"),
    ("a.m", "M = [1 2; 3 4];\nJ = -inv(M);\n", "named A"),
    *(("a.m", SS + line, "changes sys") for line in ("sys.a = [0 0; 0 0];", "sys.Ts = 1;", "set(sys, 'Ts', 1);")),
    ("a.m", "A = [1 2; 3 4];\nE = speye(2)*-1;\n", "descriptor"),
    ("a.m", "A = [1 2; 3 4];\nsys.A = A;\nsys.E = [2 0; 0 1];\n", "descriptor"),
    ("a.m", "A = [1 2; 3 4];\nsys = ss(A, [1; 0], [1 0], 0, 0.1);\n", "discrete"),
]
READ = [
    ("a.csv", "1,3-1\n3,4\n"),
    ("a.csv", f"Table 2: means of 95% of the sample, 1990-2000\n{BODY}"),
    ("a.csv", ",Farms,Industry\n1 Farms,1,2\n2 Industry,3,4\n"),
    ("a.m", "M = [1 2; 3 4];\nr = max(abs(eig(M)));\nhalf = r/2;\n"),
    ("a.m", "A = [1 2; 3 4];\n[V, D] = eig(A);\n"),
    ("a.m", "A = [1 2; 3 4];\nAd = eye(2) + A*0.1;\n"),
    ("a.R", "L <- matrix(c(1, 3, 2, 4), 2)\ne <- eigen(L)\nw <- e$vectors[, 1]\n"),
]


def state_matrix(path):
    return ep.check(path, time="continuous").certificate()["system"]["A"]


@pytest.mark.parametrize(("name", "text", "cause"), REFUSED)
def test_refused(name, text, cause, tmp_path):
    (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(ep.InputError, match=cause):
        state_matrix(tmp_path / name)


@pytest.mark.parametrize(("name", "text"), READ)
def test_still_read(name, text, tmp_path):
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert state_matrix(tmp_path / name) == [["1", "2"], ["3", "4"]]


def test_a_raised_exponent_in_a_workbook(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_rich_string(0, 0, "10", book.add_format({"font_script": 1}), "2")
    assert state_matrix(path) == [["100"]]
    book = openpyxl.Workbook()
    book.active["A1"] = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "2"))
    book.save(path)
    with pytest.raises(ep.InputError, match="superscript"):
        state_matrix(path)


def test_a_percent_sign_that_is_only_printed(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        book.add_worksheet().write(0, 0, 12, book.add_format({"num_format": '0"%"'}))
    with pytest.raises(ep.InputError, match="cell A1 holds 12"):
        state_matrix(path)
