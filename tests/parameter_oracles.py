"""Seeded families in several parameters, and oracles that owe nothing to z3: exact sampling, and cvc5."""

import random
from typing import NamedTuple

import cvc5.pythonic as cvc
import sympy as sp

GRID = [sp.Rational(k, 4) for k in range(-8, 13)]


class Question(NamedTuple):
    matrix: sp.Matrix
    time: str
    want: str
    assume: list

    @property
    def names(self):
        return sorted(self.matrix.free_symbols, key=str)

    @property
    def options(self):
        return {"time": self.time, "assume": list(map(str, self.assume))}


def _compartments(rng, n, symbols):
    """Flows between states, losses, and one route of infection or birth."""
    rate = lambda: rng.choice([*symbols, *symbols, sp.Rational(rng.randint(1, 4), 2)])  # noqa: E731
    a = sp.zeros(n)
    for j in range(n):
        a[j, j] -= rate() if j == n - 1 or rng.random() < 0.7 else 0
        for i in range(n):
            if i == j + 1 or (i != j and rng.random() < 0.15):
                flow = rate()
                a[i, j], a[j, j] = a[i, j] + flow, a[j, j] - flow
    a[0, rng.randrange(n)] += rate() * rng.choice([1, 1, rate(), 1 - symbols[-1]])
    return a


def _stages(rng, n, symbols):
    value = lambda: rng.choice([*symbols, *symbols, sp.Rational(rng.randint(1, 9), 10)])  # noqa: E731
    a = sp.zeros(n)
    for j in range(n):
        a[0, j] += value() * rng.choice([1, value()]) if j == n - 1 or rng.random() < 0.4 else 0
        a[min(j + 1, n - 1), j] += value()
    return a


def _general(rng, n, symbols):
    def entry(i, j):
        constant = -rng.randint(1, 3) if i == j else rng.choice([0, 0, 1, 2, -1])
        return constant + rng.choice([0, 0, 1, -1]) * rng.choice(symbols)

    return sp.Matrix(n, n, entry)


def question(seed):
    """Two to four states and two to four parameters: an epidemic, a population, or any signs."""
    rng = random.Random(seed)
    while True:
        n, symbols = rng.randint(2, 4), list(sp.symbols("a b c d")[: rng.randint(2, 4)])
        kind = rng.choice([_compartments, _compartments, _stages, _general])
        a = kind(rng, min(n, 3) if kind is _general else n, symbols)
        if a.free_symbols == set(symbols):
            break
    assume = [x > 0 for x in symbols if kind is not _general or rng.random() < 0.3]
    assume += [x <= 1 for x in symbols[-1:] if kind is not _general and rng.random() < 0.4]
    want = "stable" if kind is _general and rng.random() < 0.6 else "positive-stable"
    return Question(a, "discrete" if kind is _stages else "continuous", want, assume)


def _is_hurwitz(a):
    c, n = a.charpoly().all_coeffs(), a.rows
    table = sp.Matrix(n, n, lambda i, j: c[2 * j - i + 1] if 0 <= 2 * j - i + 1 <= n else 0)
    return all(table[:k, :k].det() > 0 for k in range(1, n + 1))


def truth(own, point, want=None):
    """By Hurwitz's determinants. A discrete family here is nonnegative, so A - I decides it."""
    a, n = own.matrix.xreplace(point), own.matrix.rows
    is_positive = all(a[i, j] >= 0 for i in range(n) for j in range(n) if i != j or own.time == "discrete")
    is_stable = _is_hurwitz(a - sp.eye(n) if own.time == "discrete" else a)
    return is_stable and (is_positive or (want or own.want) == "stable")


def holds(relations, point):
    return all(bool(relation.xreplace(point)) for relation in relations)


def sample(own, count):
    """On a coarse grid, so that many points fall on a boundary."""
    rng = random.Random(0)
    values = {x: [v for v in GRID if holds([r for r in own.assume if r.has(x)], {x: v})] for x in own.names}
    return [{x: rng.choice(values[x]) for x in own.names} for _ in range(count)]


def _term(x):
    if x.is_Symbol:
        return cvc.Real(x.name)
    if x.is_Rational:
        return cvc.Q(x.p, x.q)
    if x.is_Pow:
        return cvc.Product([_term(x.base)] * int(x.exp))
    return (cvc.Sum if x.is_Add else cvc.Product)([_term(part) for part in x.args])


def satisfiable(relations):
    """True, False, or None if cvc5 gives up."""
    solver = cvc.SolverFor("QF_NRA")
    solver.set("tlimit-per", 4000)
    for relation in relations:
        gap = _term(relation.lhs - relation.rhs)
        solver.add(
            {"<": gap < 0, "<=": gap <= 0, ">": gap > 0, ">=": gap >= 0, "==": gap == 0, "!=": gap != 0}[
                relation.rel_op
            ]
        )
    return {"sat": True, "unsat": False}.get(str(solver.check()))


def redundancy(own, conditions):
    """For each condition, whether it follows from the others; None where cvc5 gives up."""
    tests = ([*own.assume, *conditions[:k], *conditions[k + 1 :], c.negated] for k, c in enumerate(conditions))
    return [None if (found := satisfiable(test)) is None else not found for test in tests]


def confirm_region(own, result, points):
    if not result.holds:
        assert not any(truth(own, point) for point in points)
        return
    for point in points:
        assert holds(result.conditions, point) == truth(own, point), point
    if result.witness:
        assert holds([*own.assume, *result.conditions], dict(result.witness))


def confirm_cases(own, result, name, points):
    """At most one case applies; its intervals are not empty, and hold the value exactly where the truth does."""
    for point in points:
        applying = [case for case in result.cases if holds(case.conditions, point)]
        assert len(applying) <= 1, point
        pieces = [
            sp.Interval(p.lower.xreplace(point), p.upper.xreplace(point), not p.lower_closed, not p.upper_closed)
            for case in applying
            for p in case.region
        ]
        assert not any(piece.is_empty for piece in pieces), point
        assert any(piece.contains(point[name]) for piece in pieces) == truth(own, point), point


def confirm_verdict(own, result, points):
    seen = {truth(own, point, "stable") for point in points}
    assert seen <= {"stable": {True}, "unstable": {False}}.get(result.verdict, {True, False})
    for point, is_stable in ((result.stable_at, True), (result.unstable_at, False)):
        assert point is None or truth(own, dict(point), "stable") == is_stable
