"""The irreducible factors of terms, so that Coq can cancel the positive ones. They are hints, which Coq checks."""

import functools
from collections.abc import Sequence

from flint import fmpq

from exactpos.exact.algebra.ratfunc import Field, RatFunc
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.printing import exact_text
from exactpos.export.terms import Term, fraction_of, subterms


def _functions(terms: Sequence[Term], names: Sequence[str]) -> list[RatFunc]:
    field, values = Field.of(map(expr.name, names)), dict[Term, RatFunc]()
    for own in subterms(terms):
        parts = [values[part] for part in own.parts]
        if own.value is not None:
            values[own] = field(fmpq(*fraction_of(own).as_integer_ratio()))
        elif own.op == "name":
            values[own] = field(expr.name(own.name))
        elif own.op == "/":
            values[own] = field(expr.ONE) / parts[0]
        elif own.op == "-":
            values[own] = -parts[0]
        else:
            values[own] = functools.reduce(RatFunc.__add__ if own.op == "+" else RatFunc.__mul__, parts)
    return [values[own] for own in terms]


def factored(terms: Sequence[Term], names: Sequence[str]) -> dict[Term, list[str]]:
    """For each term that has a divisor or several factors, those in Coq's notation, with the constant last."""
    found = {}
    for own, function in zip(terms, _functions(terms, names)):
        (top, above), (bottom, below) = function.num.factor(), function.den.factor()
        texts = [
            f"{mark}({exact_text(function.field.expanded(factor))})"
            for mark, factors in (("", above), ("/ ", below))
            for factor, power in factors
            for _ in range(power)
        ]
        if len(texts) > 1 or any(part.op == "/" for part in subterms([own])):
            found[own] = [*(text.replace("**", "^") for text in texts), f"({top / bottom})"]
    return found
