"""Algebraic numbers, rational functions, determinants and root counts against sympy and the definitions."""

import itertools
from fractions import Fraction

import pytest
import sympy as sp

import families
import oracles
from checker.writing import ROOTS, D, check, first_order, intervals, region, system
from exactpos.checker.certificate import examine
from exactpos.checker.determinants import charpolys, integer_determinant, leading_minors, polynomial_determinant
from exactpos.checker.expressions import read_number
from exactpos.checker.line import Line
from exactpos.checker.matrices import from_table
from exactpos.checker.numbers import algebraic
from exactpos.checker.numbers.functions import ratio
from exactpos.checker.systems import read_system, symbolic
from families import seeded

X = sp.Symbol("x")
FACTORS = [X, X - 1, X + 1, 2 * X - 3, X**2 - 2, X**2 + 1, X**2 - X - 1, X**3 - 3 * X + 1, 1 - 1000 * X, X - 64]
FACTORS += [10**12 * X**2 - 2 * 10**12 - 1, (2**61 - 1) * X - 1, X**2 - 2**61 - 1, X**5 - 2 * (10 * X - 1) ** 2]


def polynomial(rng):
    """Its roots are often shared with another's, repeated, close, or hit by a bisection."""
    return sp.Poly(rng.choice([-2, 1]) * sp.prod(rng.choices(FACTORS, k=rng.randint(1, 3))), X)


def listed(p):
    return [int(c) for c in reversed(p.all_coeffs())]


def roots(p):
    """To 60 digits, from the irreducible factors, so that equal roots are equal."""
    return sorted(x for factor, _ in p.factor_list()[1] for x in factor.nroots(60, maxsteps=500) if x.is_real)


def holds(number, x):
    return sp.Rational(number.low) - sp.Rational(1, 10**50) < x < sp.Rational(number.high) + sp.Rational(1, 10**50)


def sign(x):
    return 0 if abs(x) < 1e-25 else int(sp.sign(x))


@seeded(30)
def test_real_roots_with_their_order(rng):
    p, q = polynomial(rng), polynomial(rng)
    ours, others = (algebraic.real_roots(listed(own)) for own in (p, q))
    assert len(ours) == p.sqf_part().count_roots()
    for (a, x), (b, y) in itertools.product(zip(ours, roots(p)), zip(others, roots(q))):
        assert a.compare(b) == sign(x - y)
    for a, x in zip(algebraic.real_roots(listed(p)), roots(p)):
        assert a.is_root_of(listed(q)) == (x in roots(q))
        assert holds(a, x)


@seeded(10)
def test_a_root_is_numbered_as_sympy_numbers_it(rng):
    p = polynomial(rng).sqf_part()
    for k in range(p.count_roots()):
        number = read_number(f"CRootOf({p.as_expr()}, {k})")
        for _ in range(120):
            number.refine()
        assert holds(number, sp.CRootOf(p, k).evalf(70))


@pytest.mark.parametrize("text", ["sqrt(2)", "-sqrt(8)/3", "1/2 - 3*sqrt(5)", "(1 + sqrt(5))/2", "sqrt(4) - 1", "-7/3"])
def test_surds(text):
    number = read_number(text)
    for _ in range(120):
        number.refine()
    assert holds(number, sp.sympify(text).evalf(70))


@seeded(20)
def test_two_functions_are_multiples_exactly_when_sympy_finds_so(rng):
    algebra, forms = symbolic(["a", "b"]), [families.formula(rng, ["a", "b"]) for _ in range(3)]
    text = f"({forms[0]})/(1 + a**2) - ({forms[1]})*({forms[2]}) + 1/(2*a - 4*b)**2 + a**3*b**3"
    exact = sp.cancel(sp.sympify(text))
    for c in (1, Fraction(-2, 3)):
        assert ratio(algebra(text), algebra(str(exact / c))) == c
    for other in (exact + 1, exact * sp.Symbol("a"), exact + sp.sympify("a**3*b**3"), 0):
        assert ratio(algebra(text), algebra(str(other))) is None


@seeded(20)
def test_determinants(rng):
    a = families.matrix(rng, n := rng.randint(1, 6), zeros=rng.choice([0.1, 0.6]))
    leading = [[row[:k] for row in a[:k]] for k in range(1, n + 1)]
    assert leading_minors(a) == list(map(oracles.determinant, leading))
    assert charpolys(from_table(a)) == list(map(oracles.charpoly, leading))
    assert integer_determinant([[int(12 * x) for x in row] for row in a]) == 12**n * oracles.determinant(a)


@seeded(1)
def test_minors_of_a_matrix_too_full_to_expand(rng):
    a = [[rng.randint(1, 9) for _ in range(15)] for _ in range(15)]
    assert leading_minors(a) == [oracles.determinant([row[:k] for row in a[:k]]) for k in range(1, 16)]


@seeded(15)
def test_a_determinant_in_one_parameter_has_the_roots_of_sympys(rng):
    texts = [[families.formula(rng, ["x"], poles=False) for _ in range(3)] for _ in range(3)]
    texts[0] = [f"({text})/(x**2 + 1)" for text in texts[0][:2]] + texts[0][2:]
    algebra = symbolic(["x"])
    found = sp.Poly(polynomial_determinant([list(map(algebra, row)) for row in texts])[::-1], X)
    exact = sp.Poly(sp.cancel(sp.Matrix(texts).det(method="berkowitz") * (X**2 + 1)), X)
    assert found.is_zero if exact.is_zero else found.monic() == exact.monic()


@pytest.mark.parametrize("time", families.TIMES)
@seeded(12)
def test_rouths_table_allows_the_true_verdict_and_no_other(rng, time):
    for margin in (-1, 0, 1):
        a = families.with_roots(rng, rng.randint(1, 6), time, margin * rng.choice([families.HAIR, Fraction(1, 5)]))
        source, signs = system(time, A=[list(map(str, row)) for row in a]), oracles.is_positive(a, time)
        for verdict in families.VERDICTS.values():
            status = examine(check(source, signs, verdict, first_order(ROOTS))).status
            assert status == (verdict != families.VERDICTS[margin])


@pytest.mark.parametrize("time", families.TIMES)
def test_rouths_table_on_every_small_polynomial(time):
    """Among them are all the ways in which a row can vanish or start with 0."""
    for coefficients in itertools.chain(*(itertools.product([-1, 0, 1], repeat=n) for n in (1, 2, 3, 4))):
        n = len(coefficients)
        a = [[int(j == i + 1) for j in range(n)] for i in range(n - 1)] + [[-c for c in coefficients]]
        source = system(time, "companion", coefficients=list(map(str, coefficients)))
        given = check(source, oracles.is_positive(a, time), oracles.verdict(a, time), first_order(ROOTS))
        assert examine(given).status == 0, coefficients


@seeded(25)
def test_where_two_polynomials_are_nonnegative(rng):
    """Each piece of the line is claimed on its own, by the signs that sympy finds there."""
    p, q = polynomial(rng), polynomial(rng)
    cuts = roots(both := (p * q).sqf_part())
    ends = ["-oo", *(f"CRootOf({both.as_expr()}, {k})" for k in range(len(cuts))), "oo"]
    between = [(a + b) / 2 for a, b in itertools.pairwise([-(10**20), *cuts, 10**20])]
    zeros, pieces = {own: roots(own) for own in (p, q)}, []
    for k, x in enumerate(between):
        pieces += [f"({ends[k]}; {ends[k + 1]})"] * all(own.eval(x) > 0 for own in (p, q))
        if k < len(cuts) and all(cuts[k] in zeros[own] or own.eval(cuts[k]) > 0 for own in (p, q)):
            pieces.append(f"[{ends[k + 1]}; {ends[k + 1]}]")
    source = system(D, A=[[str(p.as_expr())]], B=[[str(q.as_expr())]])
    assert examine(region(source, "positive", {}, region=intervals(*pieces))).status == 0


def test_a_common_factor_is_found_where_the_prime_divides_a_lead():
    wide, shared = (2**61 - 1) * X - 1, X**2 - 2
    for p, q in itertools.permutations([wide * shared, (X + 1) * shared, wide * (X + 5)], 2):
        found = sp.Poly(algebraic.gcd(listed(sp.Poly(p)), listed(sp.Poly(q)))[::-1], X)
        assert found.monic() == sp.Poly(sp.gcd(p, q), X).monic()


def test_poles_multiply_and_a_number_takes_a_function_away():
    algebra = symbolic(["a", "b"])
    assert ratio(3 - algebra("(1/a)*(1/b)"), algebra("(3*a*b - 1)/(a*b)")) == 1


@seeded(10)
def test_the_points_of_a_line_increase(rng):
    """A point that stands for an open piece must lie between that piece's two cuts."""
    source = system(
        D, A=[[str(polynomial(rng).subs(X, X + 9).as_expr())]], B=[[f"x**3 + {rng.randint(99, 999)}*x + 9999"]]
    )
    for keys in (source, source | {"A": [["1"]]}):
        line = Line(read_system(keys, symbolic(["x"])), "x", [], 64)
        assert all(line.inside(2 * k) < c.low <= c.high < line.inside(2 * k + 2) for k, c in enumerate(line.cuts))
