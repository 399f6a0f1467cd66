"""A polynomial or a transfer function as people type it, or paste it from LaTeX."""

import re

from exactpos.errors import InputError
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.parser import parse
from exactpos.readers.problem import Rational, Shape
from exactpos.readers.text import latex
from exactpos.readers.text.latex_entries import converted

_VARIABLE = re.compile(r"(?<![^\W\d])(?<![^\W\d]\d)(?<![_\\])[sz](?![^\W⁰¹²³⁴⁵⁶⁷⁸⁹]|\.[A-Za-z])")
_NAMED = re.compile(r"\s*+(?P<name>\\?[^\W\d]\w*+(?:\{\w++\})?)\s*+(?:\(\s*+(?P<variable>[sz])\s*+\))?\s*+=")


def _is_latex(text: str) -> bool:
    return "\\" in text or "^{" in text


def rational_of(text: str, shape: Shape = Shape.BARE) -> Rational:
    """From a formula, which may have a name before it or "= 0" after it."""
    text, variable = text.strip().rstrip(",;").removesuffix(".").strip("$ "), ""
    if named := _NAMED.match(text):
        text, variable = text[named.end() :], named["variable"] or ""
        if shape is Shape.BARE:
            shape = Shape.TRANSFER if named["name"][0] in "GHL" else Shape.NAMED
    sides = [parse(converted(side)) if _is_latex(text) else parse(side, implicit=True) for side in text.split("=", 1)]
    if len(sides) == 2 and (named or shape is Shape.TRANSFER) and sides[1] != expr.ZERO:
        raise InputError("it is a chain of equations; give one formula")
    if len(sides) == 2:
        return Rational(expr.sub(*sides), Shape.EQUATION, variable, text, is_typed=True)
    return Rational(sides[0], shape, variable, text, is_typed=True)


def is_formula(text: str) -> bool:
    """Whether a text is one formula in s or z, and neither a matrix, a table, a script nor the name of a file."""
    line = text.strip().removesuffix(";")
    if len(line) > 20_000 or re.search(r"[\[;\n\t'\"]|,(?!\s*$)(?<!\\,)|\\begin|\.[A-Za-z]\w{0,5}$|\{\s*\{", line):
        return False
    named = _NAMED.match(line)
    formula = line[named.end() :] if named else line
    if named and (named["name"] == "A" or re.search(r"\b(?:tf|zpk)\(", formula)):
        return False
    is_spaced = re.search(r"[\w)] +[-+]?[\w(]", formula)
    if not named and is_spaced and not re.search(r"[-+*/=] |\\|[sz]\^|\([sz][-+]", formula):
        return False  # a row of entries, without its brackets
    has_arithmetic = named or re.search(r"[\^+(*\\=⁰¹²³⁴⁵⁶⁷⁸⁹]|^[^A-Za-z]*[sz][^A-Za-z]+$|^[\w.]/[sz]$", formula)
    return bool(has_arithmetic and _VARIABLE.search(re.sub(r"\\[A-Za-z]+", " ", formula) + " "))


def in_paper(text: str) -> Rational:
    """The one formula in s or z of a LaTeX text without matrices."""
    formulas = [
        own for own in latex.formulas_in(text) if is_formula(own) and ("=" in own or "\\frac" in own or "^" in own)
    ]
    if not formulas:
        raise InputError("it holds no bmatrix, pmatrix or array, and no formula in s or z")
    if len(formulas) > 1:
        raise InputError("there are several formulas in s or z; choose one with --lines")
    return rational_of(formulas[0])
