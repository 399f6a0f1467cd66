"""Which terms are new infections, where the user does not say."""

import itertools
import math
from collections.abc import Collection

from exactpos.errors import InputError
from exactpos.exact.algebra.ratfunc import simplified
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.calculus import derivative
from exactpos.exact.expressions.expr import Entry, Expr
from exactpos.models.equations import Equations

_MOST_TERMS = 300
_SAY = "give the rate of new infections into each state under [new_infections] in a problem file"


def _is_negative(term: Entry) -> bool:
    """As it is written, with every name taken for positive."""
    if not isinstance(term, Expr):
        return bool(term < 0)
    if term.op == "add":
        return all(map(_is_negative, term.args))
    return term.op in ("mul", "div") and sum(map(_is_negative, term.args)) % 2 == 1


def with_signs_outside(entry: Entry, *, is_typed: bool) -> Entry:
    """The parser and sympy both take the sign of -(1 - p)·x into the sum. This takes it out again."""
    if not isinstance(entry, Expr) or entry.op not in ("add", "mul", "div"):
        return entry
    parts = [with_signs_outside(part, is_typed=is_typed) for part in entry.args]
    if entry.op == "add":
        return expr.add(*parts)
    for k, part in enumerate(parts[:1] if entry.op == "div" else parts):
        if isinstance(part, Expr) and part.op == "add":
            telling = part.args[:1] if is_typed else [x for x in part.args if not isinstance(x, Expr)] or part.args
            if all(map(_is_negative, telling)):
                parts[k] = expr.mul(-expr.ONE, expr.neg(part))
    return expr.div(*parts) if entry.op == "div" else expr.mul(*parts)


def _stays_whole(factor: Entry, states: Collection[str]) -> bool:
    """A factor without states does, and so does what is left of a population, as in 1 - x or N - I - R."""
    if not isinstance(factor, Expr) or expr.names(factor).isdisjoint(states):
        return True
    return factor.op == "add" and all(_is_negative(own) != expr.names(own).isdisjoint(states) for own in factor.args)


def _terms(entry: Entry, states: Collection[str]) -> list[Entry]:
    if not isinstance(entry, Expr):
        return [entry]
    if entry.op == "add":
        return [term for part in entry.args for term in _terms(part, states)]
    if entry.op == "div":
        return [expr.div(term, entry.args[1]) for term in _terms(entry.args[0], states)]
    if entry.op != "mul":
        return [entry]
    parts = [[factor] if _stays_whole(factor, states) else _terms(factor, states) for factor in entry.args]
    if math.prod(map(len, parts)) > _MOST_TERMS:
        raise InputError(f"an equation has too many terms to be split: {_SAY}")
    return [expr.mul(*factors) for factors in itertools.product(*parts)]


def _is_nonlinear(term: Entry, states: Collection[str]) -> bool:
    slopes = (simplified(derivative(term, state)) for state in expr.names(term) if state in states)
    return any(not expr.names(slope).isdisjoint(states) for slope in slopes)


def new_infections(equations: Equations) -> dict[str, Entry]:
    """The terms that are nonlinear in the states, add to an infected state, and do not leave another."""
    states, found = equations.sides.keys(), {}
    terms = {state: _terms(equations.sides[state], states) for state in equations.infected}
    nonlinear = {state: [term for term in own if _is_nonlinear(term, states)] for state, own in terms.items()}
    for state, own in nonlinear.items():
        losses = [term for other in terms if other != state for term in nonlinear[other] if _is_negative(term)]
        found[state] = expr.add(
            *(
                term
                for term in own
                if not _is_negative(term) and all(expr.names(simplified(expr.div(term, x))) & states for x in losses)
            )
        )
    if not expr.names(*found.values()):
        raise InputError(f"no term is plainly a new infection, since none that is nonlinear adds to one: {_SAY}")
    return found
