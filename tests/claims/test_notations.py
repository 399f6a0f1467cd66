"""An author is graded on the value that was printed, and not on how it was written."""

import json

import pytest

import exactpos as ep

ROTATION = "[-1 1; -2 -1]"  # -1 ± i√2


@pytest.mark.parametrize(
    ("a", "quantity", "printed", "verdict"),
    [
        ("[-1 a; a -1]", "eigenvalues", ["-1+sqrt(a^2)", "-1-sqrt(a^2)"], "exact"),
        ("[-1 a; a -1]", "eigenvalues", ["-1+sqrt(a^2)", "-1+sqrt(a^2)"], "wrong"),
        ("[1/3 1; -1 1/3]", "eigenvalues", ["0.33+i", "0.33-i"], "rounded"),
        (ROTATION, "eigenvalues", ["-1+j*1.41", "(-1-1.41j)"], "rounded"),
        (ROTATION, "eigenvalues", ["-1+j1.41", "-1 - 1.41 i"], "rounded"),
        (ROTATION, "eigenvalues", "[-1 ± 1.41i]", "rounded"),
        (ROTATION, "eigenvalues", ["-1±1.51i"], "wrong"),
        (ROTATION, "eigenvalues", ["-1 ± i√2"], "exact"),
        (ROTATION, "eigenvalues", ["(-2 ± sqrt(4 - 12))/2"], "exact"),
        (ROTATION, "eigenvalues", ["(-2 ± 2.83i)/2"], "rounded"),
        ("[-1/300]", "dominant", "-3.3×10^-3", "rounded"),
        ("[-1/300]", "dominant", "-3.3 x 10^{-3}", "rounded"),
        ("[-1/300]", "dominant", "0.001*-3.3", "rounded"),
        ("[-1/300]", "dominant", "0.001*-3.9", "wrong"),
        ("[-1/300]", "dominant", "-3.9×10^-3", "wrong"),
        ("[-1/300]", "dominant", "-0.33%", "rounded"),
        ("[-1/300]", "reduced", "0.001*[-3.3]", "rounded"),
        ("[-1/300]", "reduced", "0.001*[-3.5]", "wrong"),
        ("[-2/3]", "reduced", "2*[-0.33]", "rounded"),
        ("[a/3 - 1/7]", "reduced", "[0.33*a-0.143]", "rounded"),
        ("[a/3 - 1/7]", "reduced", "[0.35*a-0.143]", "wrong"),
        ("[1-a^2]", "region", "(1, oo) ∪ (-oo, -1)", "exact"),
        ("[1-a^2]", "region", "]1, +inf[ U ]-inf, -2] U (-2, -1)", "exact"),
        ("[1-a^2]", "region", "[1, oo) ∪ (-oo, -1)", "wrong"),
    ],
)
def test_notation(a, quantity, printed, verdict, tmp_path):
    claim = f'[[claim]]\nquantity = "{quantity}"\nprinted = {json.dumps(printed)}\n'
    (tmp_path / "a.toml").write_text(f'time = "continuous"\nA = "{a}"\n{claim}')
    assert ep.audit(tmp_path / "a.toml").claims[0].verdict == verdict
