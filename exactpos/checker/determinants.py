"""Characteristic polynomials and minors that never divide by a value, and the determinant of polynomials."""

import itertools
import math
from fractions import Fraction

from exactpos.checker.matrices import Matrix, Table, from_table
from exactpos.checker.numbers.algebraic import Polynomial, coefficients_of, primitive, value_at
from exactpos.checker.numbers.functions import common_bottom, dot, lift, total
from exactpos.checker.numbers.values import Value, is_zero, whole_numbers


def charpolys(matrix: Matrix) -> list[list[Value]]:
    """det(sI - T), highest power first, for each leading block T (Berkowitz)."""
    matrix, scale = matrix.whole()
    table, found = matrix.table(), [list[Value]([1])]
    for k, row in enumerate(table):
        block = [above[:k] for above in table[:k]]
        column, weights = [above[k] for above in table[:k]], [1, -row[k]]
        for _ in range(k):
            weights.append(-dot(row[:k], column))
            column = [dot(above, column) for above in block]
        found.append([dot(weights[i::-1], found[-1]) for i in range(k + 2)])
    if scale == 1:
        return found[1:]
    return [[c * Fraction(1, scale**k) for k, c in enumerate(p)] for p in found[1:]]


def leading_minors(table: Table) -> list[Value]:
    """By Laplace's expansion, with one partial minor for each set of columns used, while those sets are few."""
    n, minors = len(table), []
    last = [max((i for i in range(n) if not is_zero(table[i][j])), default=-1) for j in range(n)]
    level: dict[int, Value] = {0: 1}
    for i, row in enumerate(table):
        if len(level) > 3_000:
            return [-p[-1] if k % 2 else p[-1] for k, p in enumerate(charpolys(from_table(table)), 1)]
        needed = sum(1 << j for j in range(i + 1) if last[j] <= i)  # no later row can supply these columns
        terms: dict[int, list[Value]] = {}
        for used, minor in level.items():
            for j, x in enumerate(row):
                if not is_zero(x) and not used >> j & 1 and (used | 1 << j) & needed == needed:
                    terms.setdefault(used | 1 << j, []).append(minor * (-x if (used >> j).bit_count() % 2 else x))
        level = {used: total(parts) for used, parts in terms.items()}
        minors.append(level.get((2 << i) - 1, 0))
    return minors


def integer_determinant(rows: list[list[int]]) -> int:
    """By Bareiss's elimination, two columns at a time: each new entry is a minor of order 3, over `previous`²."""
    rows, previous, sign = list(rows), 1, 1
    while len(rows) > 1:
        if (i := next((i for i, row in enumerate(rows) if row[0]), None)) is None:
            return 0
        a, b, *first = rows.pop(i)
        if (j := next((j for j, row in enumerate(rows) if a * row[1] != b * row[0]), None)) is None:
            return 0
        c, d, *second = rows.pop(j)
        pivot, sign = (a * d - b * c) // previous, -sign if (i + j) % 2 else sign
        for k, (e, f, *rest) in enumerate(rows):
            p, q = (c * f - d * e) // previous, (b * e - a * f) // previous
            rows[k] = [(pivot * x + p * y + q * z) // previous for x, y, z in zip(rest, first, second)]
        previous = pivot
    return sign * (rows[0][0] if rows else previous)


def polynomial_determinant(table: Table) -> Polynomial:
    """Of functions of one parameter, each row's denominators cleared: from one value more than its degree."""
    rows = []
    for row in table:
        bottom = common_bottom(functions := list(map(lift, row)))
        cleared = [coefficients_of(function.over(bottom)) for function in functions]
        scaled = iter(whole_numbers([c for p in cleared for c in p])[0])
        rows.append([list(itertools.islice(scaled, len(p))) for p in cleared])
    degree = sum(max(1, *map(len, row)) - 1 for row in rows)
    values = [integer_determinant([[value_at(p, x) for p in row] for row in rows]) for x in range(degree + 1)]
    found, basis = [0] * (degree + 1), [math.factorial(degree)]
    for k in range(degree + 1):  # Newton's forward differences
        found = [c + values[0] * b for c, b in itertools.zip_longest(found, basis, fillvalue=0)]
        basis = [(a - k * b) // (k + 1) for a, b in zip([0, *basis], [*basis, 0])]
        values = [b - a for a, b in itertools.pairwise(values)]
    return primitive(found)
