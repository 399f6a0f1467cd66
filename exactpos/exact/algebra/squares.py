"""Deduction with squares: a polynomial as a nonnegative sum of products of the facts and of squares such as (a - b)².

The programs are larger than those of `deduction`, so they are only tried where z3 has shown that there is a gain.
"""

import itertools
from collections.abc import Iterator

from flint import fmpq

from exactpos.exact.algebra.deduction import Argument, Column, Knowledge, Term, constant, product
from exactpos.exact.algebra.ratfunc import Poly
from exactpos.exact.expressions.relations import NONNEGATIVE, NONZERO, NULL, POSITIVE

_MOST_TERMS, _MOST_COLUMNS, _MOST_MONOMIALS = 40, 2_500, 330
_FACTORS = 4  # in one product of facts


class WithSquares(Knowledge):
    def _atoms(self) -> Iterator[Column]:
        for fact in self.facts:
            if fact.signs != NONZERO and len(fact.poly) <= _MOST_TERMS:
                for flip in (1, -1) if fact.signs == NULL else (sum(fact.signs),):
                    yield fact.poly * flip, product([constant(fmpq(flip)), Argument(fact.signs, Term(fact.name))])

    def _roots_of_squares(self, poly: Poly, atoms: list[Column]) -> list[Poly]:
        """The variables, their sums and differences, and what completes a square in the polynomial or in a fact."""
        polys = [poly, *(own for own, _ in atoms)]
        used = [k for k in range(len(self.field.generators)) if any(own.degrees()[k] > 0 for own in polys)]
        variables = [self.field.ring.gen(k) for k in used]
        pairs = [a + side * b for a, b in itertools.combinations([*variables, self.field.one], 2) for side in (1, -1)]
        slopes = [own.derivative(k) for own in polys for k in used if own.degrees()[k] == 2]
        return [*variables, *pairs, *slopes]

    def _columns(self, poly: Poly) -> Iterator[Column]:
        atoms = list(self._atoms())
        degree = max([poly.total_degree(), *(own.total_degree() for own, _ in atoms)])
        degree += degree == 1
        one = (self.field.one, constant(fmpq(1)))
        squares = [
            one,
            *(
                (r * r, Argument(NONNEGATIVE, Term("({})**2", self.field(r))))
                for r in self._roots_of_squares(poly, atoms)
            ),
        ]
        for count in range(_FACTORS + 1):
            for factors in itertools.combinations_with_replacement(atoms[:12], count):
                room = degree - sum(own.total_degree() for own, _ in factors)
                for square, argument in squares if room >= 0 else ():
                    if square.total_degree() <= room:
                        for own, _ in factors:
                            square *= own
                        yield square, product([argument, *(own for _, own in factors)])

    def _with_squares(self, poly: Poly, known: Argument) -> Argument:
        columns = list(itertools.islice(self._columns(poly), _MOST_COLUMNS))
        if len({m for own, _ in columns for m in own.monoms()}) > _MOST_MONOMIALS:
            return known
        return self.combined(poly, known, columns)

    def _by_program(self, poly: Poly, known: Argument) -> Argument:
        known = super()._by_program(poly, known)
        if len(known.signs) <= 1 or len(poly) > _MOST_TERMS or self.budget[0] <= 0:
            return known
        known = self._with_squares(poly, known)
        # A positive factor may be needed: that of x·c > 0 gives c > 0 only when it is divided by x.
        for factor, argument in self._atoms():
            if len(known.signs) > 1 and argument.signs == POSITIVE and len(factor) == factor.total_degree() == 1:
                whole = super()._by_program(poly * factor, self._directly(poly * factor))
                if len(whole.signs) < len(known.signs):
                    known = Argument(whole.signs, Term("({})/({})", whole.term, argument.term))
        return known
