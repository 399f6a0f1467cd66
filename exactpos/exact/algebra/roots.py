"""The real roots of polynomials in one variable, and the sets on which such a polynomial has given signs."""

import functools
import itertools

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from exactpos import limits
from exactpos.errors import Undecided
from exactpos.exact.algebra.ratfunc import Field, Poly, simplified
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import HALF, INFINITY, MINUS_INFINITY, ZERO, Entry, Expr
from exactpos.exact.expressions.printing import polynomial_in
from exactpos.exact.expressions.relations import Signs
from exactpos.exact.numbers import reals
from exactpos.exact.numbers.intervals import Interval, joined
from exactpos.exact.numbers.rounding import between


def square_root(value: fmpq) -> Entry:
    """The root of a nonnegative rational, with the squares that are quick to find taken out of the radical."""
    outside, inside = fmpz(1), fmpz(1)
    for prime, power in (value.p * value.q).factor_smooth(16, 0):
        outside, inside = outside * prime ** (power // 2), inside * prime ** (power % 2)
    return expr.mul(fmpq(outside, value.q), expr.power(fmpq(inside), HALF)) if value else ZERO


def irreducible_roots(poly: fmpz_poly) -> list[Entry]:
    """The real roots of an irreducible polynomial in increasing order: rational, in radicals, or by number."""
    c = [int(x) for x in poly.coeffs()]
    if len(c) == 2:
        return [fmpq(-c[0], c[1])]
    if len(c) == 3:
        centre, square = fmpq(-c[1], 2 * c[2]), fmpq(c[1] ** 2 - 4 * c[0] * c[2], 4 * c[2] ** 2)
        if square < 0:
            return []
        offset = square_root(square)
        return [expr.sub(centre, offset), expr.add(centre, offset)]
    return [Expr("root", (tuple(c), k)) for k in range(len(reals.real_root_intervals(tuple(c))))]


def real_roots(poly: fmpq_poly) -> list[Entry]:
    """The distinct real roots, in increasing order.

    >>> real_roots(fmpq_poly([-1, 0, 4]))
    [-1/2, 1/2]
    """
    if poly.degree() > limits.REGION_DEGREE:
        raise Undecided(f"a polynomial has degree {poly.degree():,}, and the work limit is {limits.REGION_DEGREE:,}")
    factors = [poly.numer()] if poly.degree() == 1 else [factor for factor, _ in poly.numer().factor()[1]]
    return sorted((root for factor in factors for root in irreducible_roots(factor)), key=reals.in_order)


def univariate(poly: Poly, position: int) -> fmpq_poly:
    """A polynomial in which only one generator occurs."""
    coefficients = [ZERO] * (poly.degrees()[position] + 1)
    for exponents, coefficient in poly.terms():
        coefficients[exponents[position]] = coefficient
    return fmpq_poly(coefficients)


def _norm(poly: Poly, field: Field, variable: Expr) -> fmpq_poly:
    """A rational polynomial that has the roots of one with algebraic coefficients among its own."""
    while atoms := [atom for atom in field.occurring(poly) if atom != variable]:
        atom = max(atoms, key=lambda a: len(list(expr.nodes(a))))  # a nested radical goes before those inside it
        x = field(atom)
        if atom.op == "pow":
            relation = (x ** int(atom.args[1].q) - field(atom.args[0])).num
        elif atom.op == "root":
            relation = field(polynomial_in(atom, list(map(fmpq, atom.args[0])))).num
        else:
            raise Undecided("an end is a root of a polynomial of degree above 2 with transcendental coefficients")
        if poly.total_degree() * relation.total_degree() > limits.REGION_DEGREE:
            raise Undecided("an end is an algebraic number whose degree is past the work limit")
        poly = poly.resultant(relation, field.ring.names()[field.generators.index(atom)])
    if poly.is_zero():
        raise Undecided("the radicals in the entries depend on each other; write them with as few as possible")
    return univariate(poly, field.generators.index(variable))


def _irrational_roots(factor: Poly, field: Field, variable: Expr) -> list[Entry]:
    c = [field(x) for x in field.coefficients(factor, variable)]
    while c and not reals.sign(c[-1].entry()):
        c.pop()
    if len(c) < 3:
        return [(-c[0] / c[1]).entry()] if len(c) == 2 else []
    if len(c) == 3:
        centre, square = (-c[1] / (2 * c[2])).entry(), ((c[1] * c[1] - 4 * c[0] * c[2]) / (4 * c[2] * c[2])).entry()
        if reals.sign(square) <= 0:
            return [centre] if reals.sign(square) == 0 else []
        return [expr.add(centre, expr.mul(fmpq(side), expr.power(square, HALF))) for side in (-1, 1)]
    value = field.expanded(factor)
    candidates = real_roots(_norm(factor, field, variable))
    return [x for x in candidates if reals.sign(expr.substitute(value, {variable: x})) == 0]


class Polynomial:
    """A polynomial in one parameter, with real coefficients."""

    def __init__(self, poly: Poly | fmpq_poly, field: Field, variable: Expr) -> None:
        self.field, self.variable = field, variable
        if not isinstance(poly, fmpq_poly):
            poly = field.lowered(poly)
            if set(field.occurring(poly)) <= {variable}:
                poly = univariate(poly, field.generators.index(variable))
        self.poly = poly

    def entry(self) -> Entry:
        if isinstance(self.poly, fmpq_poly):
            return polynomial_in(self.variable, self.poly.coeffs())
        return self.field.expanded(self.poly)

    def sign_at(self, x: fmpq) -> int:
        if isinstance(self.poly, fmpq_poly):
            return reals.sign(self.poly(x))
        return reals.sign(simplified(expr.substitute(self.entry(), {self.variable: x})))

    @functools.cached_property
    def roots(self) -> list[Entry]:
        if isinstance(self.poly, fmpq_poly):
            return real_roots(self.poly)
        found: list[Entry] = []
        for factor, _ in self.poly.factor()[1]:
            part = Polynomial(factor, self.field, self.variable)
            own = (
                part.roots if isinstance(part.poly, fmpq_poly) else _irrational_roots(factor, self.field, self.variable)
            )
            found += [root for root in own if all(reals.compare(root, other) for other in found)]
        return sorted(found, key=reals.in_order)

    def where(self, signs: Signs) -> list[Interval]:
        """The set on which the polynomial has one of the signs."""
        pieces = []
        for low, high in itertools.pairwise([MINUS_INFINITY, *self.roots, INFINITY]):
            if self._sign_between(low, high) in signs:
                pieces.append(Interval(low, high))
            if 0 in signs and high is not INFINITY:
                pieces.append(Interval(high, high, True, True))
        return joined(pieces)

    def _sign_between(self, low: Entry, high: Entry) -> int:
        if isinstance(self.poly, fmpq_poly) and (low is MINUS_INFINITY or high is INFINITY):
            return reals.sign(self.poly.leading_coefficient()) * (1 if high is INFINITY else (-1) ** self.poly.degree())
        return self.sign_at(between(low, high))
