"""Delimited tables: encodings, separators, numbers, titles and labels."""

import gzip
import subprocess
import sys

import pandas as pd
import pytest

from exactpos.errors import InputError
from exactpos.exact.expressions.parser import parse
from exactpos.exact.matrices.matrix import Decimals
from exactpos.readers import read

EXPECTED = "1/2 -1/10; 1/5 2/5"
LABELLED = "stage,young,adult\nyoung,0.5,-0.1\nadult,0.2,0.4\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding, end, load, holds):
    problem = load("a.csv", LABELLED.replace("adult", "Größe").replace("\n", end).encode(encoding))
    assert holds(problem.matrices["A"], EXPECTED) and problem.labels == ("young", "Größe")
    assert any("1252" in note for note in problem.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    "text",
    [
        "0.5,-0.1\n0.2,0.4",
        " 0.5 , -0.1 ,\n\n0.2,\t0.4,\n,,\n",
        '"0.5","-0.1"\n"0.2", "0.4"',
        "0.5\t-0.1\n0.2\t0.4",
        "0.5|-0.1\n0.2|0.4",
        "0,5;-0,1\n0,2;0,4",
        "0,5\t-0,1\n0,2\t0,4",
        "0,5 -0,1\n0,2 0,4",
        '"0,5","-0,1"\n"0,2","0,4"',
        "sep=;\n0.5;-0.1\n0.2;0.4",
        "50 %;-10,0%\n20%;40%",
        "1/2,−1/10\n2.0D-01,4E-1",
        "# made by a script\n0.5 -0.1 # young\n% more\n0.2 0.4;",
        ",,\n,0.5,-0.1\n,0.2,0.4",
        "Table 2\n0.5 -0.1\n0.2 0.4\nSource: a survey of 2019",
        "Rates, per year, by stage\n0.5,-0.1\n0.2,0.4",
        "n = 2\n0.5,-0.1\n0.2,0.4",
        "Stage matrix\n\n0.5,-0.1\n0.2,0.4",
        ",0,1\n0,0.5,-0.1\n1,0.2,0.4",
        ",1,0\n0,-0.1,0.5\n1,0.4,0.2",
        "age,1,2\n1,0.5,-0.1\n2,0.2,0.4",
        '"","V1","V2"\n"1",0.5,-0.1\n"2",0.2,0.4',
        '"V1" "V2"\n"1" 0.5 -0.1\n"2" 0.2 0.4',
    ],
)
def test_tables_without_names(text, load, holds):
    problem = load("a.csv", text)
    assert holds(problem.matrices["A"], EXPECTED) and problem.labels == ()


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (LABELLED, "young adult"),
        ("young,adult\n0.5,-0.1\n0.2,0.4", "young adult"),
        ("young,0.5,-0.1\nadult,0.2,0.4", "young adult"),
        ("young\tadult\nyoung\t0.5\t-0.1\nadult\t0.2\t0.4", "young adult"),
        ("\tyoung\tadult\nyoung\t0.5\t-0.1\nadult\t0.2\t0.4", "young adult"),
        ("Matrix (2019),,\n,,\n" + LABELLED + ",,\nSource: a survey,,", "young adult"),
        ("Stage matrix, 2019\n" + LABELLED, "young adult"),
        (",Adult,Young\nyoung,-0.1,0.5\nadult,0.4,0.2", "young adult"),
        (",from adult,from young\nto_young,-0.1,0.5\nto_adult,0.4,0.2", "to_young to_adult"),
        ('"","stage","young","adult"\n"1","young",0.5,-0.1\n"2","adult",0.2,0.4', "young adult"),
        ('"","young","adult"\n"1",0.5,-0.1\n"2",0.2,0.4', "young adult"),
        ("stage,1,2\nyoung,0.5,-0.1\nadult,0.2,0.4", "young adult"),
        ("| | young | adult |\n|---|---|---|\n| young | 0.5 | -0.1 |\n| adult | 0.2 | 0.4 |", "young adult"),
        ("product,01,10-1\n01,0.5,-0.1\n10-1,0.2,0.4", "01 10-1"),
        (",X2nd,X1st\n1st,-0.1,0.5\n2nd,0.4,0.2", "1st 2nd"),
        ("S,I\n0.5,-0.1\n0.2,0.4", "S I"),
        ("S,0.5,-0.1\nI,0.2,0.4", "S I"),
        (",S,I\nS,0.5,-0.1\nI,0.2,0.4", "S I"),
        ("source sink\nsink -0.1 0.5\nsource 0.4 0.2", "sink source"),
        ("Rates by stage\nyoung adult\nyoung 0.5 -0.1\nadult 0.2 0.4", "young adult"),
        ("Projection matrix\nstage S I\nS 0.5 -0.1\nI 0.2 0.4", "S I"),
        ("0-4,5-9\n0.5,-0.1\n0.2,0.4", "0-4 5-9"),
        (",A,B-E\nA,0.5,-0.1\nB-E,0.2,0.4", "A B-E"),
        ("A,B-E\n0.5,-0.1\n0.2,0.4", "A B-E"),
        (",B-E,A\nCPA_A,-0.1,0.5\nCPA_B-E,0.4,0.2", "CPA_A CPA_B-E"),
        ("young,adult,stage\n0.5,-0.1,young\n0.2,0.4,adult", "young adult"),
        ("I,S,x\n-0.1,0.5,S\n0.4,0.2,I", "S I"),
        ("0.5,-0.1,young\n0.2,0.4,adult", "young adult"),
        ("stage,young,adult,Notes\nyoung,0.5,-0.1,\nadult,0.2,0.4,guess", "young adult"),
        ("young,0.5,-0.1,from the census\nadult,0.2,0.4,estimated", "young adult"),
        (",A,B\n,farming,mining\nA,0.5,-0.1\nB,0.2,0.4", "A B"),
        (",EU,NA\nEU,0.5,-0.1\nNA,0.2,0.4", "EU NA"),
    ],
)
def test_labels(text, labels, load, holds):
    problem = load("a.csv", text)
    assert holds(problem.matrices["A"], EXPECTED) and problem.labels == tuple(labels.split())


@pytest.mark.parametrize(
    "text",
    [
        "p,0.1\n0.2,0.4",
        "f1,f2\n0.5,0",
        "a,b\nb,c",
        "p,0.1\n0.1,0.5",
        "-beta,gamma\nbeta,-gamma",
        "0,fecundity\nsurvival,0",
        "1,2,3\n2,5,6\n3,6,9",
        "0,1\n1,0\n2,3",
        "p",
    ],
)
def test_first_rows_that_are_entries(text, load):
    expected = [[parse(cell) for cell in line.split(",")] for line in text.split("\n")]
    assert load("a.csv", text).matrices["A"].dense() == expected


def test_fortran_drops_the_letter_of_a_long_exponent(load, holds):
    assert holds(load("a.txt", "0.5000E+00 0.1000-100\n0.2000+100 0.4000E+00").matrices["A"], "0.5 1e-101; 2e99 0.4")
    assert holds(load("a.mtx", "%%MatrixMarket matrix array real general\n1 1\n0.1-100\n").matrices["A"], "1e-101")


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_two_levels_of_labels_as_pandas_writes_them(name, tmp_path, holds):
    index = pd.MultiIndex.from_product([["north", "south"], ["food", "steel"]], names=["region", "sector"])
    frame = pd.DataFrame([[4 * i + j + 0.5 for j in range(4)] for i in range(4)], index, index).iloc[:, [2, 3, 1, 0]]
    (frame.to_csv if name == "a.csv" else frame.to_excel)(tmp_path / name)
    problem = read(tmp_path / name)
    assert holds(problem.matrices["A"], ".5 1.5 2.5 3.5; 4.5 5.5 6.5 7.5; 8.5 9.5 10.5 11.5; 12.5 13.5 14.5 15.5")
    assert problem.labels == ("north food", "north steel", "south food", "south steel")


@pytest.mark.parametrize(
    ("key", "table"), [("C", "0,1\n1.0,1.0"), ("B", "0,0.5\n1,0.25"), ("B", '"1",1\n"2",0'), ("C", "1,2\n0.5,1")]
)
def test_numbering_is_not_taken_for_entries(key, table, saved, load):
    saved("port.csv", table)
    with pytest.raises(InputError, match=r"numbering or entries|labels or parameters"):
        load("a.toml", f'A = "[1 0; 0 1]"\n{key} = {{ file = "port.csv" }}')


def test_labelled_rows_of_parameters(load):
    problem = load("a.csv", "young,p,beta\nadult,beta,beta")
    assert problem.matrices["A"].dense() == [[parse("p"), parse("beta")], [parse("beta")] * 2]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.234,5;2.000\n0,5;1,234", "1234.5 2000; 0.5 1.234"),
        ('"1,234.5","2,000"\n0.5,1.234', "1234.5 2000; 0.5 1.234"),
        ("1\u00a0234,5;1 000,25\n0;1'000", "1234.5 1000.25; 0 1000"),
        ("1.234,0\n0,1", "1.234 0; 0 1"),
    ],
)
def test_thousands(text, expected, load, holds):
    assert holds(load("a.csv", text).matrices["A"], expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (bytes(range(256)), "neither text"),
        (b"\xef\xbb\xbf1,\xff", "UTF-8"),
        ("1,2\n3", "line 2 has 1 cell"),
        ("1,2\n3,4,5\n6,7,8", "line 2 has 3 cells"),
        ("1,,3\n4,5,6\n7,8,9", "row 1, column 2: the cell is empty"),
        (",0.1\n0.2,0.4", "row 1, column 1: the cell is empty"),
        ("0.5,NA\n0.2,0.4", 'row 1, column 2: "NA"'),
        ("NA,NA\n0.2,0.4\n0.1,0.1", '"NA"'),
        ("0.5,N/A\n0.2,0.4", "N/A"),
        ("#N/A,1\n0.2,0.4\n0.1,0.1", "#N/A"),
        ("0.5,2-Jan\n0.2,0.4", "date"),
        ("0.5,2024-01-02\n0.2,0.4", "date"),
        ("0.5,(0.1)\n0.2,0.4", "negative"),
        ("1 -2;3 -4\n", "one entry or two"),
        ("1,234;0\n0;1", "decimals or thousands"),
        ("1.234;0\n0;1", "decimals or thousands"),
        ("1.234;0,5\n0;1", "decimals or thousands"),
        ("0,5;0.1\n0;1", "same decimal mark"),
        ("0,05\n0,10", "rest of a number"),
        ('1,"2\n3,4', "quotation mark"),
        ("young,adult\n0.5,0.1", "labels or parameters"),
        ("x,a,b\na,1,2\nb,3,4", "labels or entries"),
        (",young,old\nyoung,1,2\nadult,3,4", "only the rows have adult; only the columns have old"),
        (",young,old\nyoung,1,checked", "only the columns have old"),
        ("0.5 0.1000-100\n0.2 0.4", "Fortran"),
        ("0.5000E+00-0.1000E+00\n0.2000E+00-0.4000E+00", "run together"),
        ("Rates (×10⁻³)\n500,100\n200,400", "factor"),
        ("Transitions (%),young,old\nyoung,50,10\nold,20,40", "factor"),
        ("500,100\n200,400\nAll entries in percent", "factor"),
        ("growth,growth\ngrowth,0", "labels or parameters"),
        ("stage,young,adult", "no rows"),
        (",young,young\nyoung,1,2\nadult,3,4", "twice"),
        (",young,Total\nyoung,1,1\nTotal,1,1", "total"),
        ("from,to,rate\n1,1,0.5\n1,2,0.1\n2,2,0.4", "list of entries"),
        (LABELLED + "elder,0.1\n", "line 4"),
    ],
)
def test_refusals(text, cause, load):
    with pytest.raises(InputError, match=f"a.csv: .*{cause}"):
        load("a.csv", text)


def test_notes_say_what_was_done(load):
    assert load("a.csv", "Rates\n;adult;young\nyoung;0,1;0,5\nadult;0,4;p").notes == (
        'line 1 skipped: "Rates"',
        "first row and first column read as labels",
        "decimal commas",
        "read as parameters: p",
        "columns reordered to match the row labels",
    )


def test_the_digits_as_written_are_kept(load):
    assert load("a.csv", ";adult;young\nyoung;12,5%;0,50\nadult;0;1/3").matrices["A"].written == [
        "0.50",
        "12.5e-2",
        "1/3",
    ]


@pytest.mark.parametrize(
    ("odd", "lazy"),
    [
        ("0.250", True),
        ("0e5", True),
        ("1e-400", False),
        ("1e-310", False),
        ("1e400", False),
        ("1/3", False),
        ("2-1", False),
    ],
)
def test_large_tables_are_lazy_only_where_doubles_stand_for_them(odd, lazy, load):
    cells = [[f"{i}.{j}" for j in range(40)] for i in range(40)]
    cells[7][9] = odd
    matrix = load("a.csv", "\n".join(map(",".join, cells))).matrices["A"]
    assert isinstance(matrix.values, Decimals) == lazy
    assert matrix.dense() == [list(map(parse, row)) for row in cells] and 0 not in matrix.exact


def test_packed_files_and_their_limit(load, holds, monkeypatch):
    assert holds(load("a.csv.gz", gzip.compress(LABELLED.encode())).matrices["A"], EXPECTED)
    monkeypatch.setattr("exactpos.limits.FILE_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than 1,000 bytes"):
        load("a.csv.gz", gzip.compress(b"0," * 1000))
    with pytest.raises(InputError, match="has more than 1,000 bytes"):
        load("a.csv", b"0," * 1000)


@pytest.mark.parametrize("cell", ["0,", "0 ", "0\n"])
def test_the_limit_on_entries(cell, load, monkeypatch):
    monkeypatch.setattr("exactpos.limits.ENTRIES", 100)
    monkeypatch.setattr("exactpos.limits.STATES", 10)
    with pytest.raises(InputError, match="more than 100 entries"):
        load("a.csv", cell * 200)


def test_a_sheet_is_only_for_workbooks(saved):
    for source in (saved("a.csv", "1"), "[1]"):
        with pytest.raises(InputError, match="workbook"):
            read(source, sheet="first")


def test_small_inputs_import_no_heavy_library(saved):
    paths = [str(saved("a.csv", LABELLED)), str(saved("a.toml", "A = [[0.5]]")), "[1 a]"]
    program = (
        f"import sys, exactpos.readers as r; list(map(r.read, {paths})); r.from_objects({{'A': [[0.5]]}}); "
        "r.from_state_space(1); assert not {'sympy', 'scipy', 'pandas', 'openpyxl', 'control'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
