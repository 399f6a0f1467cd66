"""Polynomials and transfer functions. The oracles are known roots, python-control's poles, and mpmath."""

import re
from pathlib import Path

import control
import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import signal

import exactpos as ep
from families import exercised, seeded

s, z, K = sp.symbols("s z K")
Q = sp.Rational
CUBIC = ([1], [1, 3, 2, 0])


def _factor(rng, x, side):
    """A real root or a complex pair on one side of the boundary: -1 is stable, 0 on it, and 1 unstable."""
    if x is s:
        real, imaginary = side * rng.randint(1, 2), rng.randint(0, 2)
        return (x - real) ** 2 + imaginary**2 if imaginary else x - real
    radius, cosine = Q(2) ** side, rng.choice([-1, Q(-1, 2), 0, Q(3, 5), 1])
    return x - radius * cosine if abs(cosine) == 1 else x**2 - 2 * radius * cosine * x + radius**2


@seeded(120)
def test_counts_of_known_roots(rng):
    """The few roots make repeats and mirror images common, and with them the singular tables."""
    x = rng.choice([s, z])
    factors = [(side, _factor(rng, x, side)) for side in rng.choices([-1, -1, 0, 1], k=rng.randint(1, 4))]
    polynomial = sp.Poly(rng.choice([1, -2]) * sp.prod(factor for _, factor in factors), x)
    counts = [sum(sp.degree(factor, x) for own, factor in factors if own == side) for side in (-1, 0, 1)]
    result = exercised(ep.check(polynomial))
    assert [result.roots.stable, result.roots.boundary, result.roots.unstable] == counts
    assert result.holds == (counts[0] == polynomial.degree())


@seeded(60)
def test_gain_ranges_against_python_control(rng):
    step, sign = rng.choice([0, 1]), rng.choice([-1, 1])
    den = [1, *(rng.randint(-1, 6) / (8 if step else 1) for _ in range(rng.randint(1, 5)))]
    num = [rng.randint(1, 4), *(rng.randint(-2, 4) for _ in range(rng.randrange(len(den))))]
    plant = control.tf(num, den, step)
    result = exercised(ep.gain(plant, feedback="positive" if sign > 0 else "negative"))
    pieces = [(float(piece.lower), float(piece.upper)) for piece in result.region]
    ends = [end for piece in pieces for end in piece if np.isfinite(end)]
    for gain in [rng.uniform(-5, 5), *(end + side * 1e-4 * (1 + abs(end)) for end in ends for side in (-1, 1))]:
        poles = control.feedback(gain * plant, 1, sign).poles()
        margin = (np.abs(poles) - 1 if step else poles.real).max()
        assert abs(margin) < 1e-9 or (margin < 0) == any(low < gain < high for low, high in pieces), gain


@seeded(8)
def test_sampled_plants_against_python_control(rng):
    plant = control.tf([rng.randint(1, 3)], [1, rng.randint(1, 3), rng.randint(0, 4)])
    (piece,) = ep.gain(plant, step="0.5").region
    for end, inward in ((float(piece.lower), 1), (float(piece.upper), -1)):
        for side in (1, -1):
            poles = control.feedback((end + side * 1e-4) * control.c2d(plant, 0.5)).poles()
            assert (np.abs(poles).max() < 1) == (side == inward)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "1/(s(s+1)(s+2))"),
        ("a.txt", "G(s) = 1/(s³ + 3s² + 2s)\n"),
        ("a.txt", "2K/(2s^3+6s^2+4s)"),
        ("a.txt", r"G(s) = \frac{1}{s(s+1)(s+2)}"),
        ("a.tex", "The plant $y$ is\n\\[ G(s) = \\frac{K}{s^{3}+3s^2+2s}. \\]\n"),
        ("a.m", "num = 1; den = [0 1 3 2 0];"),
        ("a.m", "s = tf('s');\nP = 1/(s*(s+1));\nC = tf(1, [1 2]);\nL = C*P;\np = pole(L);\nrlocus(L)"),
        ("a.m", "G = tf(1, conv([1 1], [1 2 0]))"),
        ("a.m", "G = zpk([], [0 -1 -2], 1)"),
        ("a.m", "syms s K\nG = K/(s*(s+1)*(s+2));"),
        ("a.m", "A = [1 3 2 0]; B = 1; G = tf(B, A);"),
        ("a.m", "A = 1; G = tf(A, [1 3 2 0]); [gm, pm] = margin(G);"),
        ("a.toml", 'G = "1/(s(s+1)(s+2))"'),
        ("a.toml", "num = [1]\nden = [1, 3, 2, 0]"),
    ],
)
def test_every_form_of_one_plant(name, text, tmp_path):
    """s³ + 3s² + 2s + K is stable for 0 < K < 3·2."""
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert ep.gain(tmp_path / name, time="continuous").set == sp.Interval.open(0, 6)


def test_objects():
    for plant in (control.tf(*CUBIC), signal.lti(*CUBIC), signal.lti([], [0, -1, -2], 1), 1 / (s * (s + 1) * (s + 2))):
        assert ep.gain(plant).set == sp.Interval.open(0, 6)
    assert ep.check(signal.lti([], [1j, -1j], 1)).verdict == "boundary"
    assert ep.gain(signal.dlti([1], [1, 0])).set == sp.Interval.open(-1, 1)
    assert ep.check(signal.lti([1], [3, 4, 6, 8])).fragile  # scipy has divided by 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("K/s(s+1)", "denominator or not"),
        ("1/2s + s^2", "denominator or not"),
        ("s^2 + Ks + 1", '"Ks" may be one name'),
        ("1/(sT + s^2)", '"sT" may be one name'),
        ("C(s)*s^2", "unknown function"),
        ("1 - 0.5z^-1", "a sum of fractions"),
        ("exp(-s)/(s+1)", "not rational"),
        ("s^2 + z*s + 1", "--time"),
        ("(s+1)^61", "limit of 60"),
        ("G = 1/(s-s)", "division by zero"),
        ("G = s + 1", "is a constant"),
        ("G = tf(1, [1 1]); H = tf(1, [1 2])", "each a transfer function"),
        ("G = tf(1, [1 1], 1); T = feedback(G, 1)", "--loop"),
        ("G = tf(1, [1 1], 1); H = minreal(G)", "minreal"),
        ("s = tf('s'); G = 1/(s+1); G.InputDelay = 2", "sets a property of G"),
        ("num = [1 2 3]; den = [1 0.5]; G = filt(num, den)", "filt"),
        ("G = zpk([], [-1+2i -1-2i], 5)", "is complex"),
        ("(s+1+2j)(s+1-2j)", "imaginary unit"),
        ("G(s) = e^-2s/(s+1)", "may be a delay"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(ep.InputError, match=re.escape(words)):
        ep.check(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("s = tf('s'); G = 1/(s+1); C = pid(2, 5); margin(C*G)", '"margin(C*G)" on line 1 ignored'),
        ("s = tf('s'); G = 1/(s+1); step(feedback(G, 1))", "ignored, as another system"),
        ("s = tf('s'); G = 1/(s-1); T = 3*G/(1 + 3*G)", "common factor s - 1"),
    ],
)
def test_what_is_left_out_or_kept_is_said(text, words, tmp_path):
    (path := tmp_path / "a.m").write_text(text)
    assert words in "; ".join(ep.check(path).read)


def test_lists_that_a_script_turns_into_others_are_refused(tmp_path):
    (path := tmp_path / "a.m").write_text("num = 1; den = [1 1 0]; [n, d] = c2dm(num, den, 1)")
    with pytest.raises(ep.InputError, match="may make the system that is meant"):
        ep.check(path, time="discrete")


def test_a_polynomial_in_a_symbolic_script_is_no_matrix(tmp_path):
    (path := tmp_path / "a.m").write_text("syms s K\np = s^3 + 3*s^2 + 2*s + K;")
    assert ep.region(path, time="continuous").set == sp.Interval.open(0, 6)


def test_a_numerator_keeps_its_brackets_in_the_terminal(command):
    assert "G(s) = (s + 2)/(s·(s + 1))" in command("gain", "(s+2)/(s(s+1))", "--steps").out


@pytest.mark.parametrize(
    "question",
    [
        lambda: ep.gain("s^2 + 1"),
        lambda: ep.gain("1/(s+1)", state=True),
        lambda: ep.check("1/(s+1)", want="positive"),
        lambda: ep.check("1/(s+1)", method="jury"),
        lambda: ep.check("G = -s/(s+1)", loop=True),
        lambda: ep.check("[1]", time="discrete", loop=True),
        lambda: ep.stabilize("1/(s+1)"),
        lambda: ep.discretize("1/(s+1)", 1),
    ],
)
def test_questions_without_a_meaning(question):
    with pytest.raises(ep.InputError):
        question()


def test_a_formula_of_degree_one_with_a_time_is_a_matrix_and_says_so():
    result = ep.region("s - 1", time="continuous")
    assert result.set == sp.Interval.open(-sp.oo, 1)
    assert "1×1 matrix" in result.read[0]


def test_a_divisor_that_multiplying_out_hides_is_kept():
    """This is s² + s + T² + 1, which is stable for every T."""
    assert ep.region("T*(s^2/T + s/T + T) + 1").set == sp.Interval.open(-sp.oo, 0) | sp.Interval.open(0, sp.oo)


def test_the_frequency_at_an_end():
    """At K = 6, s³ + 3s² + 2s + 6 = (s + 3)(s² + 2). At K = 1, z² - z + 1 has the roots e^(±iπ/3)."""
    assert "ω = sqrt(2) ≈ 1.4142" in " ".join(str(ep.gain("1/(s(s+1)(s+2))")).split())
    assert "cos θ = 0.5" in " ".join(str(ep.region("z^2 - z + K")).split())


def test_a_leading_zero_gives_way_to_epsilon():
    table = ep.check("s^5 + 2s^4 + 3s^3 + 6s^2 + 5s + 3").to_json()["tests"]["routh"]["table"]
    epsilon = sp.Symbol("epsilon")
    assert sp.sympify(table[2]) == [epsilon, Q(7, 2)]
    assert sp.simplify(sp.sympify(table[3][0]) - (6 * epsilon - 7) / epsilon) == 0


def test_a_matrix_takes_the_table_too():
    """Its polynomial is s² + 3s + 1."""
    result = ep.check("[-1 1; 1 -2]", time="continuous", method=["routh", "minors"])
    assert result.to_json()["tests"]["routh"] == {"stable": True, "table": [["1", "1"], ["3"], ["1"]]}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"claim.gain": [["K"]]}, "outside its stretch"),
        ({"claim.state": True}, "one gain, on its output"),
        ({"claim.want": "positive-stable"}, "no states"),
        ({"system.den": ["0", "3", "2", "0"]}, "leading coefficient"),
        ({"system.num": ["2"]}, "nothing changes at a claimed end"),
        ({"system.model": "loop"}, "lacks the B"),
        ({"system.A": [["1"]]}, "does not belong"),
        ({"version": 1}, "version 1 has no"),
    ],
)
def test_near_misses(change, reason):
    certificate = ep.gain("1/(s(s+1)(s+2))").certificate()
    for path, value in change.items():
        part, _, key = path.rpartition(".")
        (certificate[part] if part else certificate)[key] = value
    result = ep.verify(certificate)
    assert not result.valid
    assert reason in result.reason


def test_a_certificate_of_a_loop_is_about_the_loop():
    certificate = ep.check("3/(s(s+1)(s+2))", loop=True).certificate()
    assert ep.verify(certificate, "3/(s(s+1)(s+2))", loop=True)
    assert not ep.verify(certificate, "3/(s(s+1)(s+2))")
    certificate["claim"]["verdict"] = "boundary"
    assert not ep.verify(certificate)


@pytest.mark.parametrize(
    ("polynomial", "quantity", "printed", "verdict"),
    [
        ("s^3 + 3s^2 + 2s + K", "routh", '[[1, 2], [3, "K"], ["6 - K"], ["K"]]', "exact"),
        ("s^3 + 3s^2 + 2s + K", "routh", '[[1, 2], [3, "K"], ["K - 6"], ["K"]]', "wrong"),
        ("s^3 + 3s^2 + 2s + 1", "routh", "[[1, 2], [3, 1], [5], [1]]", "exact"),
        ("4z^3 + 3z^2 + 2z + 1", "jury", "[[1, 2, 3, 4], [4, 3, 2, 1], [-3, -2, -1]]", "exact"),
        ("4z^3 + 3z^2 + 2z + 1", "jury", "[[1, 2, 3, 4], [4, 3, 2, 1], [-3, -2, 1]]", "wrong"),
    ],
)
def test_printed_tables(polynomial, quantity, printed, verdict, tmp_path):
    path = Path(tmp_path, "a.toml")
    path.write_text(f'polynomial = "{polynomial}"\n[[claim]]\nquantity = "{quantity}"\nprinted = {printed}\n')
    result = exercised(ep.audit(path), certified=False)
    assert result.claims[0].verdict == verdict


@pytest.mark.parametrize(
    ("system", "assume"),
    [
        ("A=[0 1; -a^2 0]; B=[0; 1]", "a > 0"),
        ("A=[-a-1 b; a -b]; B=[1; 0]", "a, b > 0"),
        ("A=[0 1 0; -a -1 1; 0 0 -b]; B=[0; 0; 1]", ["a > 1", "b > 0"]),
        ("A=[0 1 0 0; -a 0 1 0; 0 0 0 1; 0 0 -b -1]; B=[0; 0; 0; 1]", "a, b > 1"),
        ("A=[0 1; -2 -2*sqrt(2)]; B=[0; a]", ()),
    ],
)
def test_exponentials_with_a_quadratic_factor(system, assume):
    result = exercised(ep.discretize(system, "t", time="continuous", assume=assume), certified=False)
    at = dict(zip(sp.symbols("a b t"), (2, 3, Q(1, 2))))
    a, b = (
        sp.Matrix([sp.sympify(row.split()) for row in own.split(";")]).subs(at)
        for own in re.findall(r"\[(.*?)\]", system)
    )
    true = mpmath.expm(mpmath.matrix(a.row_join(b).col_join(sp.zeros(1, a.rows + 1)).evalf().tolist()) / 2)
    found = result.A.row_join(result.B).subs(at).evalf()
    assert max(abs(found[i, j] - true[i, j]) for i in range(a.rows) for j in range(a.rows + 1)) < 1e-12
