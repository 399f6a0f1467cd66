"""e^(At) in real closed form, from the factors of the characteristic polynomial.

sympy's `Matrix.exp` hangs on an irreducible cubic. Here the resolvent is split over each irreducible factor f by
arithmetic modulo f, so no root is ever computed: e^(At) is the sum, over f and its roots λ, of Σₖ Rₖ(λ)·tᵏ·e^(λt).
"""

from collections.abc import Iterator

from flint import fmpq, fmpq_mat, fmpq_poly

from exactpos.exact.algebra.roots import square_root
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import ONE, ZERO, Entry, Expr
from exactpos.exact.matrices.matrix import Matrix


def _taylor(poly: fmpq_poly, factor: fmpq_poly, count: int) -> list[fmpq_poly]:
    """The first Taylor coefficients of a polynomial at a root of the factor, as polynomials in that root."""
    found = []
    for k in range(count):
        found.append(poly % factor)
        poly = poly.derivative() / fmpq(k + 1)
    return found


def _residues(a: fmpq_mat) -> Iterator[tuple[fmpq_poly, int, list[fmpq_mat]]]:
    """For each factor f and power k, the matrices whose sum with weights 1, λ, λ², … is Rₖ(λ)."""
    p, n = a.minpoly(), a.nrows()
    powers = [fmpq_mat([[int(i == j) for j in range(n)] for i in range(n)])]
    while len(powers) < p.degree():
        powers.append(powers[-1] * a)
    for factor, m in p.factor()[1]:
        # (sI - A)⁻¹ = Σⱼ qⱼ(s)·Aʲ/p(s) with qⱼ = p div sʲ⁺¹. Near λ, p(s) = (s - λ)ᵐ·g(s).
        g = _taylor(p, factor, 2 * m)[m:]
        inverse = g[0].xgcd(factor)[1]
        series = []
        for j in range(p.degree()):
            q, quotient = _taylor(p.right_shift(j + 1), factor, m), list[fmpq_poly]()
            for k in range(m):
                quotient.append(
                    (q[k] - sum((quotient[i] * g[k - i] for i in range(k)), fmpq_poly([]))) * inverse % factor
                )
            series.append(quotient)
        factorial = ONE
        for k in range(m):
            weights = [quotient[m - 1 - k] / factorial for quotient in series]
            yield (
                factor,
                k,
                [sum((power * w[d] for power, w in zip(powers, weights)), a * 0) for d in range(factor.degree())],
            )
            factorial *= k + 1


def _term(*factors: Entry) -> Entry:
    return ZERO if ZERO in factors else expr.mul(*factors)


def _summed(factor: fmpq_poly, r: list[fmpq], t: Entry) -> list[Entry]:
    """The terms of the sum of r(λ)·e^(λt) over the roots λ of a factor, in real form."""
    c = (factor / factor.leading_coefficient()).coeffs()
    if len(c) == 2:
        return [_term(r[0], expr.call("exp", _term(-c[0], t)))]
    if len(c) > 3:
        whole = tuple(int(x) for x in factor.numer().coeffs())
        return [_term(weight, Expr("rootsum", (whole, d, t))) for d, weight in enumerate(r)]
    centre = -c[1] / 2
    square, even = centre * centre - c[0], r[0] + r[1] * centre
    offset = square_root(abs(square))
    if square > 0:
        return [
            _term(
                expr.add(even, _term(side * r[1], offset)),
                expr.call("exp", _term(expr.add(centre, _term(side, offset)), t)),
            )
            for side in (ONE, -ONE)
        ]
    angle = _term(offset, t)
    wave = expr.add(_term(-2 * r[1], offset, expr.call("sin", angle)), _term(2 * even, expr.call("cos", angle)))
    return [_term(expr.call("exp", _term(centre, t)), wave)]


def exponential(matrix: Matrix, t: Entry) -> Matrix:
    """e^(At) for a rational matrix. A factor of degree above 2 leaves sums over its roots.

    >>> from exactpos.exact.expressions.printing import exact_text
    >>> exact_text(exponential(Matrix.from_rows([[-ONE, ONE], [ZERO, -ONE]]), expr.name("t"))[0, 1])
    't*exp(-t)'
    """
    terms = []
    for factor, k, parts in _residues(matrix.to_flint()):
        growth = expr.power(t, fmpq(k)) if k else ONE
        for i in range(matrix.rows):
            for j in range(matrix.cols):
                terms += [(i, j, _term(growth, term)) for term in _summed(factor, [part[i, j] for part in parts], t)]
    return Matrix.gathered(matrix.shape, terms)


def is_elementary(matrix: Matrix) -> bool:
    return not any(node.op == "rootsum" for tree in matrix.trees for node in expr.nodes(tree))
