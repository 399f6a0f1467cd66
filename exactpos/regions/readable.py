"""A condition on a polynomial, written as a relation that one would print."""

import re
from collections.abc import Iterator

from exactpos.exact.algebra.deduction import Fact
from exactpos.exact.algebra.grouping import grouped
from exactpos.exact.algebra.ratfunc import Field, Poly
from exactpos.exact.algebra.semialgebraic import SemialgebraicSet
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.printing import exact_text
from exactpos.exact.expressions.relations import OPERATORS, Relation

NEVER = Relation(expr.ZERO, "<", expr.ZERO)

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
_REARRANGED_TERMS = 40


def _smaller_sides(poly: Poly, field: Field) -> Iterator[Poly]:
    """Ways to write poly > 0 as side < poly + side: the negative terms, or those with or without some variable."""
    yield field.ring.from_dict({exponents: -c for exponents, c in poly.terms() if c < 0})
    for generator in field.occurring(poly) if len(poly) <= _REARRANGED_TERMS else ():
        free = field.coefficients(poly, generator)[0]
        yield from (free - poly, -free)


def _length(relation: Relation) -> int:
    """A relation's tokens, with a penalty for each minus but that of (1 - p), and more for one in front."""
    sides = [exact_text(side) for side in (relation.left, relation.right)]
    penalty = sum(len(re.findall(r"(?<!\(1 )-", side)) + 2 * side.startswith("-") for side in sides)
    return sum(side.count(c) for side in sides for c in "+-*") + penalty


def relation_of(fact: Fact, field: Field) -> Relation:
    poly, op = field.lowered(fact.poly), OPERATORS[fact.signs]
    if op in ("<", "<="):
        poly, op = -poly, _MIRRORED[op]
    variable = field.ring.from_dict({exponents: c for exponents, c in poly.terms() if any(exponents)})
    if len(variable) == 1:  # one term against a number
        scale = variable.leading_coefficient()
        return Relation(
            field.expanded(variable / scale),
            op if scale > 0 else _MIRRORED[op],
            field.expanded((variable - poly) / scale),
        )
    candidates = []
    for side in _smaller_sides(poly, field):
        smaller, larger = grouped(side, field), grouped(poly + side, field)
        candidates.append(
            Relation(larger, op, smaller) if side.is_constant() else Relation(smaller, _MIRRORED[op], larger)
        )
    return min(candidates, key=_length) if len(candidates) > 1 else candidates[0]


def listed(subset: SemialgebraicSet) -> list[Relation]:
    """The set's conditions, as one would print them."""
    return [NEVER] if subset.empty else [relation_of(fact, subset.field) for fact in subset.conditions]
