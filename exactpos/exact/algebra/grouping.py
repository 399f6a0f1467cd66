"""A polynomial in several variables as a person would write it: common factors taken out, and sums kept whole."""

from collections.abc import Iterator

from exactpos.exact.algebra.ratfunc import Field, Poly, RatFunc, as_entry
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry

MOST_TERMS = 1_200


def _letters(poly: Poly) -> int:
    """How many variables are written when it is expanded. A constant term counts as one."""
    return sum(max(1, sum(map(bool, exponents))) for exponents in poly.monoms())


def _letters_when_factored(poly: Poly) -> int:
    return sum(_letters(factor) for factor, _ in poly.factor()[1]) or 1


def _parts(poly: Poly, field: Field) -> Iterator[tuple[float, Poly]]:
    """Ways to part the terms in two, each with a weight for its length. Gains against losses reads best."""
    yield 0.8, field.ring.from_dict({exponents: c for exponents, c in poly.terms() if c > 0})
    for generator in field.occurring(poly):
        yield 1, poly % field.variables[generator].num


def _irreducible(poly: Poly, field: Field) -> Entry:
    shortest, best = 0.85 * _letters(poly), None
    for weight, part in _parts(poly, field) if len(poly) > 2 else ():
        if 0 < len(part) < len(poly):
            length = _letters_when_factored(part) + _letters_when_factored(poly - part)
            if length < _letters(poly) and weight * length < shortest:
                shortest, best = weight * length, part
    if best is None:
        return field.expanded(poly)
    parts = sorted([best, poly - best], key=lambda part: (max(part.coeffs()) < 0, part.total_degree() == 0))
    return expr.add(*(grouped(part, field) for part in parts))


def grouped(poly: Poly, field: Field) -> Entry:
    """Factor, part each factor's terms where that lets the two parts factor, and go on with those.

    >>> from exactpos.exact.expressions.parser import parse
    >>> from exactpos.exact.expressions.printing import exact_text
    >>> field = Field.of([entry := parse("g*m + g*s + m*m + m*s - b*s")])
    >>> exact_text(grouped(field(entry).num, field))
    '(g + m)*(m + s) - b*s'
    """
    if len(poly) > MOST_TERMS or len(field.occurring(poly)) < 2:
        return field.factored(poly)
    return field.as_product(poly, lambda factor: _irreducible(factor, field))


def written(value: Entry | RatFunc | int) -> Entry:
    """A value for the eye. A tree stays as it is."""
    if isinstance(value, RatFunc):
        return value.entry(lambda poly: grouped(poly, value.field))
    return as_entry(value)
