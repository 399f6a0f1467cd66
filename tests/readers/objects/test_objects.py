"""Python objects as matrices."""

from decimal import Decimal
from fractions import Fraction

import control
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

from exactpos.errors import InputError
from exactpos.exact.expressions.expr import MINUS_INFINITY
from exactpos.readers import from_objects, from_state_space

ROWS = [[0.5, -0.1], [0.0, 0.4]]
EXPECTED = "1/2 -1/10; 0 2/5"


def converted(value):
    return from_objects({"A": value}).matrices["A"]


@pytest.mark.parametrize(
    "value",
    [
        ROWS,
        ((0.5, np.float32(-0.1)), (np.int8(0), sympy.Float(0.4))),
        list(np.array(ROWS, dtype=np.float32)),
        *(np.array(ROWS).astype(kind) for kind in (np.float16, np.float32, ">f8", complex, np.complex64, object)),
        np.array([["0.5", "-0.1"], ["0", "0.4"]]).astype(np.longdouble),
        np.array(ROWS).T.copy().T.view(np.matrix),
        np.ma.array(ROWS, mask=False),
        *(scipy.sparse.csr_array(ROWS).asformat(kind) for kind in ("csr", "csc", "coo", "bsr", "dia", "dok", "lil")),
        scipy.sparse.csr_matrix(ROWS, dtype=np.float32),
        sympy.Matrix(ROWS),
        sympy.SparseMatrix(ROWS),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS).astype({0: "Float64", 1: np.float32}),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_float_is_its_shortest_decimal(value, holds):
    matrix = converted(value)
    assert holds(matrix, EXPECTED) and matrix.written is None


@pytest.mark.parametrize(
    ("value", "expected", "written"),
    [
        (
            [[Fraction(1, 3), Decimal("0.50")], ["12.5%", sympy.Rational(1, 7)]],
            "1/3 1/2; 1/8 1/7",
            ["", "0.50", "12.5e-2", ""],
        ),
        ("[0.50 0]", "1/2 0", ["0.50"]),
        ("0.5,0\n0,1\n", "1/2 0; 0 1", ["0.5", "1"]),
        (np.array([["1/3", "0.10"]]), "1/3 1/10", ["1/3", "0.10"]),
        (np.eye(2, dtype=bool), "1 0; 0 1", ["", ""]),
        (np.array([2**64 - 1], dtype=np.uint64), str(2**64 - 1), [""]),
        ([2**63, -1], f"{2**63} -1", ["", ""]),
        ([2**60 + 1, 0.5], f"{2**60 + 1} 1/2", None),
        (pd.DataFrame({"a": [2**60 + 1], "b": [0.5]}), f"{2**60 + 1} 1/2", None),
        (3, "3", [""]),
    ],
)
def test_exact_values(value, expected, written, holds):
    matrix = converted(value)
    assert holds(matrix, expected) and matrix.written == written


@pytest.mark.parametrize(
    ("kind", "odd", "expected"),
    [
        (float, 0.1, "1/10"),
        (float, 5e-324, "5e-324"),
        (np.float32, 0.1, "1/10"),
        (np.int64, 2**60 + 1, str(2**60 + 1)),
        (bool, 0, "0"),
    ],
)
def test_large_arrays(kind, odd, expected, holds):
    array = np.ones(2000, dtype=kind)
    array[0] = odd
    assert holds(converted(array), expected + " 1" * 1999)


def test_sparse_duplicates_are_summed_exactly(holds):
    listing = scipy.sparse.coo_array(([0.1, 0.2, 0.5, -0.5], ([0, 0, 1, 1], [1, 1, 0, 0])), shape=(2, 2))
    assert holds(converted(listing), "0 3/10; 0 0") and listing.nnz == 4
    assert holds(converted(scipy.sparse.coo_array((np.int8([100, 100]), ([0, 0], [0, 0])))), "200")


def test_a_frame_names_the_states(holds):
    frame = pd.DataFrame(ROWS, index=["young", "adult"], columns=["young", "adult"])[["adult", "young"]]
    problem = from_objects({"A": frame})
    assert holds(problem.matrices["A"], EXPECTED) and problem.labels == ("young", "adult")
    with pytest.raises(InputError, match="another order"):
        from_objects({"A": frame, "B": pd.Series({"adult": 1, "young": 0})})


def test_symbols_and_bounds():
    k = sympy.Symbol("k", positive=True)
    problem = from_objects({"A": sympy.Matrix([[k]]), "K_min": np.array([-np.inf]), "K_max": [sympy.oo]})
    assert problem.symbols == {"k": k} and problem.matrices["K_min"][0, 0] == MINUS_INFINITY


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ([[0, float("nan")]], "row 1, column 2: nan"),
        (np.full((40, 40), np.inf), "row 1, column 1: inf"),
        ([[Decimal("NaN")]], "NaN"),
        ([[None]], "None"),
        ([[1j]], "complex"),
        (np.array([[1, 1j]]), "column 2: 1j is not real"),
        (np.ma.array([1, 2], mask=[0, 1]), "column 2: the entry is masked"),
        ([np.ma.array([1, 2], mask=[0, 1])], "column 2"),
        ([[1, 2], [3]], "row 2"),
        ([[1], 2], "list"),
        ([], "empty"),
        (pd.DataFrame(), "empty"),
        (np.zeros((1, 1, 1)), "dimensions"),
        (np.array(["2024-01-01"], dtype="datetime64[ns]"), "datetime"),
        (pd.DataFrame([[pd.NA]]), "NA"),
        (pd.DataFrame({"stage": ["young", "adult"], "young": [1, 2]}), "set_index"),
        (sympy.Matrix([[sympy.I]]), "not a real number"),
        ({1: 2}, "dict"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(value, cause):
    with pytest.raises(InputError, match=cause):
        converted(value)


def test_state_spaces(holds):
    def plant(dt, **options):
        return control.ss(ROWS, [[1], [0]], [[0, 1]], 0, dt=dt, **options)

    assert [from_state_space(plant(dt)).time for dt in (0, 0.1, True)] == ["continuous", "discrete", "discrete"]
    problem = from_state_space(plant(0, states=["tank", "pipe"]))
    assert holds(problem.matrices["A"], EXPECTED) and problem.labels == ("tank", "pipe")
    assert from_state_space(plant(0)).labels == () and from_state_space(ROWS) is None
    with pytest.raises(InputError, match="is not read"):
        from_state_space(control.frd([1, 2], [1, 2]))


def test_state_spaces_of_scipy_and_sympy():
    from scipy import signal
    from sympy.physics.control import StateSpace

    parts = [[[-1]], [[2]], [[3]], [[0]]]
    models = [signal.StateSpace(*parts), signal.StateSpace(*parts, dt=0.1), StateSpace(*map(sympy.Matrix, parts))]
    problems = list(map(from_state_space, [*models, control.ss(*parts, dt=None)]))
    assert [problem.time for problem in problems] == ["continuous", "discrete", "continuous", None]
    assert all([problem.matrices[key].dense() for key in "ABCD"] == parts for problem in problems)
