"""Random formulas against sympy, and mutated ones, which must give an entry or an `InputError` and nothing else."""

import contextlib
import random
from fractions import Fraction

import pytest
import sympy

import exactpos as ep
from exactpos.exact.expressions.bridge import to_sympy
from exactpos.exact.expressions.parser import parse, parse_relations
from exactpos.exact.expressions.printing import exact_text
from families import TIMES, exercised, scaled
from oracles import fraction

LEAVES = ["0", "1", "2", "3", "0.5", ".25", "7.", "1e-3", "2.5E2", "a", "b", "pi"]
PIECES = [
    *" \t\n,;'()[]=<>!.+-*/^_0192eEaI²⁻٣−·≤βπ∞\0\u00a0",
    *("**", "sqrt(", "exp(", "Eq(", "Symbol('", "')", "NaN", "oo", "1e400", "1e999999999", "^999", "9" * 30, "lambda"),
]
POINT = {"a": sympy.Rational(3, 7), "b": sympy.Rational(11, 5)}


def formula(rng, depth, leaves=LEAVES):
    """Text that Python reads as exactpos should."""
    if not depth or rng.random() < 0.2:
        return rng.choice(leaves)
    x, y = formula(rng, depth - 1, leaves), formula(rng, depth - 1, leaves)
    exponent = rng.choice(["2", "3", "-1", "0", "(1/2)", "(2/3)", "-0.5"])
    plain = [f"{x} + {y}", f"{x}-{y}", f"{x}*{y}", f"{x} / {y}", f"-{x}", f"({x})", f"({x})/({y})", f"-({x})*({y})"]
    return rng.choice([*plain, f"({x})**{exponent}", f"{rng.choice(['sqrt', 'sqrt', 'exp', 'sin', 'cos'])}({x})"])


def mutated(rng, text):
    for _ in range(rng.randint(1, 3)):
        k = rng.randint(0, len(text))
        text = text[:k] + rng.choice([*PIECES, ""]) + text[k + rng.randint(0, 2) :]
    return text


def value(expression):
    """None unless it is real and moderate in every part."""
    for part in sympy.postorder_traversal(expression):
        number = part.subs(POINT).evalf(40)
        if not (number.is_Number and number.is_finite and (1e-30 < abs(number) < 1e4 or number == 0)):
            return None
    return number


def test_values_and_printing_against_sympy():
    rng = random.Random(0)
    for _ in range(scaled(200)):
        text = formula(rng, 3)
        try:
            entry = parse(text.replace("**", rng.choice(["**", "^"])))
        except ep.InputError as error:
            assert "division by zero" in str(error) or "negative number" in str(error), text
            continue
        if (expected := value(sympy.sympify(text, rational=True, evaluate=False))) is not None:
            printed = exact_text(entry)
            for found in (to_sympy(entry), sympy.sympify(printed), to_sympy(parse(printed))):
                assert abs(found.subs(POINT).evalf(40) - expected) < 1e-25, text


def test_mutated_formulas_and_assumptions():
    rng = random.Random(1)
    for _ in range(scaled(3000)):
        entry, assumption = (
            formula(rng, 3),
            f"{formula(rng, 1)} {rng.choice(['<', '>=', '!=', '= a <'])} {formula(rng, 1)}",
        )
        for read, text in ((lambda t: [parse(t)], mutated(rng, entry)), (parse_relations, mutated(rng, assumption))):
            try:
                found = read(text)
            except ep.InputError:
                continue
            for printed in map(exact_text, found):
                assert len(read(printed)) == 1, text


QUESTIONS = {
    "check": lambda system: ep.check(system, method="all"),
    "region": ep.region,
    "stable region": lambda system: ep.region(system, want="stable"),
    "gain": ep.gain,
    "stabilize": ep.stabilize,
    "spectrum": ep.spectrum,
    "discretize": lambda system: ep.discretize(system, 1),
    "irank": ep.irank,
}


@pytest.mark.parametrize("seed", range(scaled(120)))
def test_questions_about_fuzzed_entries(seed):
    rng = random.Random(seed)
    n, question = rng.randint(1, 2), rng.choice(list(QUESTIONS))
    a = [[rng.choice(["0", "0.5", "-1", "1/3"]) for _ in range(n)] for _ in range(n)]
    for _ in range(rng.randint(1, 2)):
        text = formula(rng, 2, [*LEAVES, "(sqrt(2)^2 - 2)", "(a - a)", "sin(pi)"])
        a[rng.randrange(n)][rng.randrange(n)] = mutated(rng, text) if rng.random() < 0.2 else text
    try:
        result = QUESTIONS[question](ep.System(a, [[1]] * n, [[1] * n], time=rng.choice(TIMES)))
    except ep.InputError:
        return
    with contextlib.suppress(ep.NoCertificate):
        exercised(result)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2^2", -4),
        ("2^-2", "1/4"),
        ("1/2/4", "1/8"),
        ("1 - -1", 2),
        ("2²·3", 12),
        ("8^(2/3)", 4),
        ("1e-400", "1e-400"),
    ],
)
def test_precedence_and_exact_decimals(text, expected):
    assert fraction(parse(text)) == Fraction(expected)


@pytest.mark.parametrize(
    "text",
    ["", "1 2", "2a", "2^3^4", "1/0", "sqrt(-1)", "2^a", "1e999999999", "9^9999999", "(" * 999 + "1", "f(1)", "nan"],
)
def test_refusals(text):
    with pytest.raises(ep.InputError):
        parse(text)
