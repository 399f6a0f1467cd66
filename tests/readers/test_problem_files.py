"""TOML and JSON problem files."""

import pytest

from exactpos.errors import InputError
from exactpos.exact.expressions.expr import INFINITY, MINUS_INFINITY
from exactpos.readers import cells_of, matrix_of


def test_every_key(load, saved, holds):
    beside = saved("data/c.csv", "young,adult\n1,2")
    problem = load(
        "p.toml",
        """
title = "Plant"
source = "A paper"
model = "Standard"
time = "Discrete"
assume = "a > 0"
states = ["young", "adult"]
A = [[0.10000000000000000000001, "1/3"], [1_0.0, -2]]
B = '''[0.0349
        0.1630]'''
C = { file = "data/c.csv" }
D = 0
K_min = ["-oo", 0]
K_max = "[oo 1]"
[[claim]]
printed = 0.6700
index = 1
""",
    )
    assert (problem.title, problem.source, problem.model, problem.time) == ("Plant", "A paper", "standard", "discrete")
    assert (problem.assume, problem.labels) == (("a > 0",), ("young", "adult"))
    assert problem.claims == ({"printed": "0.6700", "index": 1},)
    assert problem.files == (beside.parent.parent / "p.toml", beside)
    for key, expected in {
        "A": "0.10000000000000000000001 1/3; 10 -2",
        "B": ".0349; .163",
        "C": "1 2",
        "D": "0",
    }.items():
        assert holds(problem.matrices[key], expected)
    assert problem.matrices["B"].written == ["0.0349", "0.1630"]
    assert (problem.matrices["K_min"][0, 0], problem.matrices["K_max"][0, 0]) == (MINUS_INFINITY, INFINITY)


def test_json(load, holds):
    assert holds(load("a.json", "[[0.1, 1e400]]").matrices["A"], "1/10 1e400")
    assert load("a.json", f"[[1{'0' * 5000}]]").matrices["A"][0, 0].p == 10**5000
    assert list(load("a.json", '{"model": "delay", "A0": 1, "A7": "2"}').matrices) == ["A0", "A7"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("p.toml", "A = 1\nasume = []", 'did you mean "assume"'),
        ("p.toml", "A0 = 1", 'model = "delay"'),
        ("p.toml", 'model = "roeser"', 'did you mean "roesser"'),
        ("p.toml", 'time = "discret"', 'did you mean "discrete"'),
        ("p.toml", "time = 1", "time must be text"),
        ("p.toml", "A = [[1/2]]", "need quotes"),
        ("p.toml", "A = [[0, nan]]", "row 1, column 2: nan"),
        ("p.toml", "A = [[true]]", "not a number"),
        ("p.toml", "A = [[1979-05-27]]", "not a number"),
        ("p.toml", "A = [[1], 2]", "a list is not a number"),
        ("p.toml", "A = [[1, 2], [3]]", "row 2"),
        ("p.toml", 'A = "0,5"', "one number or two"),
        ("p.toml", "A = " + "9" * 5000, "quotes"),
        ("p.toml", "A = " + "[" * 5000, "nested"),
        ("p.toml", "a." * 5000 + "a = 1", "nested"),
        ("p.toml", "A = 1\n[claim]", "double brackets"),
        ("p.toml", 'states = ["a", "a"]', "name of its own"),
        ("p.toml", 'A = { file = "p.toml" }', "not another problem file"),
        ("p.toml", 'A = { file = "." }', "folder"),
        ("p.toml", 'A = { file = "gone.csv" }', "gone.csv: no such file"),
        ("p.toml", 'A = { fiel = "a.csv" }', 'did you mean "file"'),
        ("p.json", '{"A": 1, "A": 2}', "twice"),
        ("p.json", "[[NaN]]", "NaN"),
        ("p.json", '[["N/A"]]', "N/A is not a number"),
        ("p.json", "[[null]]", "null"),
        ("p.json", "[[1,]]", "line 1, column"),
        ("p.json", "[" * 100_000, "nested"),
        ("p.json", "1", "neither"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(name, text, cause, load):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        load(name, text)


def test_a_named_file_gives_the_variable_of_that_key(load, saved, holds):
    saved("plant.m", "A = [1 2; 3 4]; B = [5; 6];")
    problem = load("p.toml", 'A = { file = "plant.m" }\nB = { file = "plant.m" }')
    assert holds(problem.matrices["A"], "1 2; 3 4") and holds(problem.matrices["B"], "5; 6")


@pytest.mark.parametrize(
    ("b", "cause"), [("adult,1\nyoung,0", "another order"), ("x1,1\nx2,0", "labels or parameters")]
)
def test_the_labels_of_other_matrices(b, cause, load, saved):
    saved("a.csv", "young,adult\n1,2\n3,4")
    saved("b.csv", b)
    with pytest.raises(InputError, match=cause):
        load("p.toml", 'A = { file = "a.csv" }\nB = { file = "b.csv" }')


@pytest.mark.parametrize(
    ("b", "expected"), [("heat,cool\n0,1\n1,0", "0 1; 1 0"), ("young,0,1\nadult,2,3\nelder,4,5", "0 1; 2 3; 4 5")]
)
def test_entries_that_count_are_not_taken_for_labels(b, expected, load, saved, holds):
    saved("b.csv", b)
    assert holds(load("p.toml", 'B = { file = "b.csv" }').matrices["B"], expected)


def test_cells_are_left_as_written(holds):
    assert cells_of(["0.6700", 2], "printed") == cells_of("[0.6700 2]", "printed") == [["0.6700", "2"]]
    assert cells_of("0.5 - 2i", "printed") == [["0.5 - 2i"]]
    assert holds(matrix_of("1 2; 3 4", "K"), "1 2; 3 4")
