"""Formulas about polynomials in x, with a new variable in place of each coefficient.

What is impossible for all coefficients is impossible for the true ones. z3 sees that at once, where with the true
coefficients it would have to find a long discriminant's meaning for itself.
"""

import itertools
from collections.abc import Sequence

from exactpos.errors import Undecided
from exactpos.exact.algebra.deduction import Fact, Knowledge, factors_of
from exactpos.exact.algebra.ratfunc import Field, Poly
from exactpos.exact.algebra.solver import Formula, Some, has, is_impossible
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Expr
from exactpos.exact.expressions.relations import ANY, NEGATIVE, NULL, POSITIVE

_VARIABLES = 60


class Generic:
    def __init__(self, x: Expr, factors: Sequence[Poly], knowledge: Knowledge) -> None:
        self.x, self.field, self.knowledge = x, knowledge.field, knowledge
        self.wide = Field(tuple(expr.name(f"u{k}") for k in range(_VARIABLES)))
        self.variables, self.links = dict[str, Poly](), list[Formula]()
        name, wide_name = self.field.ring.names()[self.field.generators.index(x)], self.wide.ring.names()[0]
        pairs = [(f, self.in_x(f)) for f in factors]
        for f, generic in pairs:
            if f.degrees()[self.field.generators.index(x)] == 2:
                self.link(f.discriminant(name), generic.discriminant(wide_name))
        for (f, first), (g, second) in itertools.combinations(pairs, 2):
            self.link(f.resultant(g, name), first.resultant(second, wide_name))

    def variable(self, poly: Poly) -> Poly:
        """What stands for a polynomial without x. Its multiples share one variable."""
        if poly.is_constant():
            return self.wide.ring.constant(poly.leading_coefficient() if poly else 0)
        scale = poly.leading_coefficient()
        if (key := str(monic := poly / scale)) not in self.variables:
            if len(self.variables) + 1 == _VARIABLES:
                raise Undecided("there are too many coefficients")
            own = self.variables[key] = self.wide.ring.gen(len(self.variables) + 1)
            self.links.append(has(own, self.knowledge.argue(monic).signs))
            if [power for _, power in factors_of(monic)[1]] != [1]:
                self.link(monic, own)
        return self.variables[key] * scale

    def in_x(self, poly: Poly) -> Poly:
        terms = (
            self.variable(c) * self.wide.ring.gen(0) ** k for k, c in enumerate(self.field.coefficients(poly, self.x))
        )
        return sum(terms, self.wide.one * 0)

    def product(self, poly: Poly) -> Poly:
        content, factors = factors_of(poly)
        found = self.wide.one * content
        for factor, power in factors:
            found *= self.in_x(factor) ** power
        return found

    def link(self, poly: Poly, generic: Poly) -> None:
        """The generic polynomial has the sign that the factors of the true one give."""
        product = self.product(poly)
        self.links += [Some([has(product, ANY - signs), has(generic, signs)]) for signs in (POSITIVE, NEGATIVE, NULL)]

    def translated(self, formula: Formula) -> Formula:
        if not isinstance(formula, Fact):
            return type(formula)(list(map(self.translated, formula.parts)))
        coefficients = self.field.coefficients(formula.poly, self.x)
        is_known = all(c.is_constant() or str(c / c.leading_coefficient()) in self.variables for c in coefficients)
        return has(self.in_x(formula.poly) if is_known else self.product(formula.poly), formula.signs)

    def is_impossible(self, formulas: Sequence[Formula]) -> bool:
        try:
            translated = list(map(self.translated, formulas))
        except Undecided:
            return False
        return is_impossible(self.wide, [*translated, *self.links])
