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


def _is_multiple(term: Entry, other: Entry, states: Collection[str]) -> bool:
    return expr.names(simplified(expr.div(term, other))).isdisjoint(states)


def _flows(side: Entry, states: Collection[str]) -> list[Entry]:
    """The nonlinear terms, with those that are multiples of each other added up, as S + I → 2I needs."""
    groups: list[list[Entry]] = []
    for term in (own for own in _terms(side, states) if _is_nonlinear(own, states)):
        if group := next((own for own in groups if _is_multiple(term, own[0], states)), None):
            group.append(term)
        else:
            groups.append([term])
    return [own[0] if len(own) == 1 else simplified(expr.add(*own)) for own in groups]


def new_infections(equations: Equations) -> dict[str, Entry]:
    """The terms that are nonlinear in the states and add to an infected one, but for transfers between two such.

    A term that leaves another infected state is a transfer, unless it also leaves a state that is not infected.
    """
    states = equations.sides.keys()
    flows = {
        state: [own for own in _flows(side, states) if own != expr.ZERO] for state, side in equations.sides.items()
    }

    def is_new(term: Entry) -> bool:
        left = {x for x in states if any(_is_negative(own) and _is_multiple(term, own, states) for own in flows[x])}
        return not _is_negative(term) and not (left and left <= set(equations.infected))

    found = {state: expr.add(*filter(is_new, flows[state])) for state in equations.infected}
    if not expr.names(*found.values()):
        raise InputError(
            f"no term is plainly a new infection, which is nonlinear and adds to an infected state: {_SAY}"
        )
    return found
