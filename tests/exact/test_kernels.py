"""The exact kernels against fractions."""

import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import sympy as sp
from flint import fmpq, fmpq_poly, fmpz_mat

import oracles
from exactpos.exact.algebra.roots import real_roots
from exactpos.exact.inequalities.elimination import eliminate
from exactpos.exact.inequalities.simplex import homogeneous, minimise
from exactpos.exact.matrices.blocks import blocks
from exactpos.exact.matrices.determinants import leading_minors
from exactpos.exact.matrices.matrix import Matrix
from exactpos.exact.matrices.modular import modular_minors
from exactpos.exact.matrices.products import product_signs
from exactpos.exact.matrices.solve import solve
from exactpos.exact.numbers import reals
from families import HAIR, matrix, number, seeded, sign
from oracles import fraction


def flint(a):
    return [[fmpq(x.numerator, x.denominator) for x in row] for row in a]


@seeded(30)
def test_signs_of_products_that_cancel_to_the_last_bit(rng):
    n, shift, decades = rng.choice([9, 30]), rng.choice([0, 1, Fraction(-1, 3)]), rng.choice([0, 3, 60, 170])
    v = [rng.uniform(0.1, 1) * 10.0 ** rng.randint(-decades, decades) for _ in range(n)]
    exact, a, signs = list(map(Fraction, v)), matrix(rng, n, zeros=0.1), []
    for i, row in enumerate(a):
        total = sum(x * y for x, y in zip(row, exact)) - shift * exact[i]
        left = rng.choice([-1, 0, 1]) * max(exact) / 2 ** rng.randint(35, 60)
        row[exact.index(max(exact))] += (left - total) / max(exact)
        signs.append(sign(left))
    assert product_signs(Matrix.from_rows(flint(a)), flint([[shift]])[0][0], np.array(v)).tolist() == signs


@seeded(12)
def test_dense_and_sparse_solves(rng):
    n, singular = rng.choice([3, 8, 110]), rng.random() < 0.3
    a = [[number(rng, zeros=1 - 1.5 / n) + 4 * n * (i == j) for j in range(n)] for i in range(n)]
    a[0] = list(a[-1]) if singular else a[0]
    rng.shuffle(a)
    x = [number(rng) for _ in a]
    found = solve(Matrix.from_rows(flint(a)), flint([oracles.image(a, x)])[0])
    assert found is None if singular else list(map(fraction, found)) == x


@seeded(20)
def test_leading_minors_past_a_zero_pivot(rng):
    a = matrix(rng, rng.randint(1, 6), low=-1, high=1)
    expected = [oracles.determinant([row[:k] for row in a[:k]]) for k in range(1, len(a) + 1)]
    assert list(map(fraction, leading_minors(flint(a)))) == expected


@seeded(8)
def test_blocks_are_the_strong_components_in_triangular_order(rng):
    n = rng.choice([6, 64, 65])
    a = matrix(rng, n, low=1, zeros=1 - 1.5 / n)
    reach = np.linalg.matrix_power(np.array(a, dtype=bool) | np.eye(n, dtype=bool), n)
    owner = {i: k for k, states in enumerate(blocks(Matrix.from_rows(flint(a)))) for i in states.tolist()}
    for i, j in itertools.product(range(n), repeat=2):
        assert (owner[i] == owner[j]) == (reach[i, j] and reach[j, i]) and (owner[i] >= owner[j] or not reach[i, j])


@seeded(60)
def test_the_simplex_method_against_every_vertex(rng):
    m, n = rng.randint(1, 3), rng.randint(2, 6)
    a, b = [*matrix(rng, m, n), [1] * n], [*matrix(rng, 1, m, zeros=0.6)[0], rng.choice([1, 3, HAIR])]
    a, b, cost = a + a[:1] * (n % 2), b + b[:1] * (n % 2), matrix(rng, 1, n)[0]
    found, best = minimise(flint(a), flint([b])[0], flint([cost])[0]), oracles.lowest_vertex(a, b, cost)
    y = list(map(fraction, found.y))
    prices, (worth,) = oracles.image(oracles.transposed(a), y), oracles.image([b], y)
    if best is None:
        assert found.x is None and max(prices) <= 0 < worth
    else:
        x = list(map(fraction, found.x))
        assert min(x) >= 0 and oracles.image([*a, cost], x) == [*b, best]
        assert worth == best and all(price <= c for price, c in zip(prices, cost))


def test_the_simplex_method_does_not_cycle_on_beales_example():
    a = oracles.table("1 0 0 1/4 -8 -1 9; 0 1 0 1/2 -12 -1/2 3; 0 0 1 0 0 1 0")
    (b,), (cost,) = oracles.table("0 0 1"), oracles.table("0 0 0 -3/4 20 -1/2 6")
    x = minimise(flint(a), *flint([b, cost])).x
    assert oracles.image([cost], list(map(fraction, x))) == [Fraction(-5, 4)]


@seeded(40)
def test_both_solvers_prove_one_of_motzkins_alternatives(rng):
    a = matrix(rng, rng.randint(1, 9), rng.randint(1, 4), low=-2, high=2)
    strict = [rng.random() < 0.4 for _ in a]
    for x, y in (homogeneous(flint(a), strict), eliminate(flint(a), strict, reals.sign)[:2]):
        if y is None:
            values = oracles.image(a, list(map(fraction, x)))
            assert all(value < 0 if flag else value <= 0 for value, flag in zip(values, strict))
        else:
            y = list(map(fraction, y))
            assert (
                min(y) >= 0 and any(itertools.compress(y, strict)) and not any(oracles.image(oracles.transposed(a), y))
            )


@seeded(15)
def test_real_roots_against_mpmath(rng):
    """Mignotte's polynomials xⁿ - 2(ax - 1)² have two roots that nearly coincide."""
    x = fmpq_poly([0, 1])
    close = x ** rng.randint(3, 7) - 2 * (rng.randint(2, 999) * x - 1) ** 2
    poly = rng.choice([close, fmpq_poly([*(rng.randint(-9, 9) * 10 ** rng.randint(0, 6) for _ in range(5)), 1])])
    poly //= poly.gcd(poly.derivative())
    with mpmath.workdps(60):
        roots = mpmath.polyroots([int(c) for c in poly.numer().coeffs()[::-1]], maxsteps=2000, extraprec=400)
        expected = sorted(Fraction(str(root.real)) for root in roots if abs(root.imag) < 1e-50)
    found = [fraction(reals.enclose(root, fmpq(1, 10**45))[0]) for root in real_roots(poly * poly)]
    assert all(abs(a - b) < 1e-40 for a, b in zip(found, expected, strict=True))


@seeded(12)
def test_minors_modulo_primes(rng):
    n, size = rng.randint(1, 9), rng.choice([3, 10**6, 10**40])
    a = [[rng.randint(-size, size) for _ in range(n)] for _ in range(n)]
    exact = [oracles.determinant([row[:k] for row in a[:k]]) for k in range(1, n + 1)]
    assert modular_minors(fmpz_mat(a)) == (exact if all(exact[:-1]) else None)


def test_a_prime_that_divides_a_minor_is_passed_over():
    p = int(sp.prevprime(math.isqrt(2**62 // 2) + 1))
    assert modular_minors(fmpz_mat([[p, 1], [1, 2]])) == [p, 2 * p - 1]
    assert modular_minors(fmpz_mat([[0, 1], [1, 2]])) is None
