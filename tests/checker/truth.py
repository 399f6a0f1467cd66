"""Whether a certificate's claim is true, by sympy, mpmath and z3. Its proof is not read, and exactpos is not used."""

import ast
import copy
import functools
import json
import operator
import re
from fractions import Fraction

import mpmath
import sympy as sp
import z3

import oracles

OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Pow: operator.pow}
OPERATORS |= {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}
RELATIONS = {"Eq": operator.eq, "Ne": operator.ne}
POINTS = {"stable_at": ("stable",), "unstable_at": ("boundary", "unstable")}
S = sp.Dummy("s")


def parsed(text):
    """As Python, which takes no line break, no leading zero and no superscript in a name."""
    return ast.parse(re.sub(r"\b0+(?=\d)", "", " ".join(text.split())).replace("²", "_2"), mode="eval").body


def value(text, divisors):
    """Every divisor is noted before sympy can cancel it."""
    return _walk(parsed(text), divisors)


def _walk(node, divisors):
    match node:
        case ast.Constant(int(n)):
            return sp.Integer(n)
        case ast.Name(name):
            return {"pi": sp.pi, "oo": sp.oo}.get(name, sp.Symbol(name))
        case ast.UnaryOp(ast.USub(), x):
            return -_walk(x, divisors)
        case ast.BinOp(a, ast.Div(), b):
            divisors.append(divisor := _walk(b, divisors))
            return _walk(a, divisors) / divisor
        case ast.BinOp(a, op, b):
            return OPERATORS[type(op)](_walk(a, divisors), _walk(b, divisors))
        case ast.Call(ast.Name("Symbol"), [ast.Constant(name)]):
            return sp.Symbol(name)
        case ast.Call(ast.Name("sqrt" | "exp" | "sin" | "cos" | "CRootOf" as name), arguments):
            return getattr(sp, name)(*(_walk(x, divisors) for x in arguments))
    raise ValueError(ast.dump(node))


def term(x):
    if x.is_Rational:
        return z3.Q(x.p, x.q)
    if x.is_Symbol:
        return z3.Real(x.name)
    if x.is_Pow:
        return z3.Product([term(x.base)] * int(x.exp))
    return (z3.Sum if x.is_Add else z3.Product)([term(part) for part in x.args])


def signed(x, op):
    """That x op 0, where x is defined."""
    if x.is_number:
        return z3.BoolVal(bool(op(sp.sign(x if x.is_Rational else x.evalf(150)), 0)))
    top, bottom = sp.fraction(sp.cancel(x))
    return op(term(top) * term(bottom), 0)


def nonzero(divisors):
    return [signed(x, operator.ne) for x in divisors]


def relation(text):
    divisors = []
    match parsed(text):
        case ast.Compare(a, [op], [b]):
            op = OPERATORS[type(op)]
        case ast.Call(ast.Name(name), [a, b]):
            op = RELATIONS[name]
    return z3.And(signed(_walk(a, divisors) - _walk(b, divisors), op), *nonzero(divisors))


def _solved(facts):
    (solver := z3.Tactic("qfnra-nlsat").solver()).set("rlimit", 50_000_000)
    solver.add(*facts)
    return solver.check()


def never(*facts):
    return _solved(facts) == z3.unsat


def sometimes(*facts):
    return _solved(facts) == z3.sat


def matrix(given, divisors):
    if isinstance(given, list):
        return sp.Matrix([[value(x, divisors) for x in row] for row in given])
    if "numerators" in given:
        rows, a = given["numerators"], sp.zeros(len(given["numerators"]), given["columns"])
        for i, row in enumerate(rows):
            for k, x in enumerate(row):
                a[i, given["places"][i][k] - 1 if "places" in given else k] = sp.Rational(x, given["denominator"])
        return a
    entries = {(i - 1, j - 1): value(x, divisors) for i, j, x in given["entries"]}
    return sp.Matrix(given["rows"], given["columns"], lambda i, j: entries.get((i, j), 0))


def numbers(a):
    return [[oracles.fraction(x if x.is_Rational else sp.Rational(x.evalf(150))) for x in row] for row in a.tolist()]


def nonnegative(a, free_diagonal=False):
    places = [(i, j) for i in range(a.rows) for j in range(a.cols) if i != j or not free_diagonal]
    return z3.And([signed(a[place], operator.ge) for place in places])


def hurwitz(a, continuous):
    """Every Hurwitz determinant is positive; in discrete time, after z = (1 + s)/(1 - s)."""
    n, exact = a.rows, a.to_DM().to_field()
    p = [exact.domain.to_sympy(c) for c in exact.charpoly()]
    if not continuous:
        moved = sum(c * sp.Poly((1 + S) ** (n - k) * (1 - S) ** k, S) for k, c in enumerate(p))
        p = [sp.Poly(moved, S).nth(n - k) for k in range(n + 1)]
    table = sp.Matrix(n, n, lambda i, j: p[2 * j - i + 1] if 0 <= 2 * j - i + 1 <= n else 0)
    table = table.to_DM().to_field()
    minors = [table.domain.to_sympy(table[:k, :k].det()) for k in range(1, n + 1)]
    return z3.And([signed(x, operator.gt) for x in [p[0], *minors]])


class Model:
    """`exact` decides stability whatever the signs, or is None. `allowed` and `defined` are formulas."""

    def __init__(self, source):
        self.kind, self.time, divisors = source["model"], source["time"], []
        self.continuous, premises = self.time == "continuous", [relation(text) for text in source.get("assume", [])]
        keys = {key: matrix(source[key], divisors) for key in source if key[0] == "A"}
        self.ports = {key: matrix(source[key], divisors) for key in "BCD" if key in source}
        if self.kind == "rc-ladder":
            r, c = ([value(x, divisors) for x in source[key]] for key in ("resistances", "capacitances"))
            premises += [signed(x, operator.gt) for x in r + c]
            near = sp.Matrix(len(c), len(c), lambda i, j: 1 / r[max(i, j)] / c[i] if abs(i - j) == 1 else 0)
            keys = {"A": near - sp.diag(*[(1 / r[i] + 1 / r[i + 1]) / c[i] for i in range(len(c))])}
        elif self.kind == "companion":
            last = -matrix([source["coefficients"]], divisors)
            keys = {"A": sp.eye(last.cols)[1:, :].col_join(last)}
            self.ports["B"] = sp.eye(last.cols)[:, -1]
        elif self.kind == "roesser":
            keys = {"A": keys["A11"].row_join(keys["A12"]).col_join(keys["A21"].row_join(keys["A22"]))}
        if self.kind == "interval":
            self.parts, self.high = [keys["A_min"]], keys["A_max"]
            premises.append(nonnegative(self.high - keys["A_min"]))
        else:
            self.parts = [keys[key] for key in sorted(keys)]
            self.high = sum(self.parts[1:], self.parts[0])
        self.low = self.parts[0] if self.kind == "interval" else self.high
        self.exact = self.high if self.low == self.high and self.kind not in ("delay", "2d", "roesser") else None
        if self.kind == "delay" and not self.continuous:
            top = sp.Matrix.hstack(*self.parts)
            self.exact = top.col_join(sp.eye(top.cols)[: -top.rows, :])
        self.allowed, self.defined = z3.And(premises), z3.And(nonzero(divisors))

    def close(self, k, state):
        if not state and "D" in self.ports:
            loop = sp.eye(k.cols) - self.ports["D"] * k
            k, self.defined = k * loop.inv(), z3.And(self.defined, *nonzero([loop.det()]))
        feedback = self.ports["B"] * (k if state else k * self.ports["C"])
        self.low, self.high, self.ports = self.low + feedback, self.high + feedback, {}
        self.parts, self.exact = [self.low], None if self.exact is None else self.high

    def at(self, point):
        """One member of the family, which for an interval has A_min."""
        member, values = copy.copy(self), {sp.Symbol(name): value(text, []) for name, text in point.items()}
        member.parts, member.high = [a.subs(values) for a in self.parts], self.low.subs(values)
        member.exact = member.high if self.kind == "interval" else self.exact and self.exact.subs(values)
        return member

    def state_positive(self):
        return z3.And([nonnegative(a, self.continuous and k == 0) for k, a in enumerate(self.parts)])

    def positive(self):
        return z3.And(self.state_positive(), *map(nonnegative, self.ports.values()))

    def stability(self, bound):
        """Where stability is certain and where its lack is, for the upper or lower bound of an interval."""
        if self.exact is not None:
            return (stable := hurwitz(self.exact, self.continuous)), z3.Not(stable)
        stable = hurwitz(bound, self.continuous)
        return z3.And(self.state_positive(), stable), z3.And(self.state_positive(), z3.Not(stable))

    def verdict(self):
        """Of a system of numbers that is no interval."""
        if self.exact is not None or sometimes(self.state_positive()):
            return oracles.verdict(numbers(self.high if self.exact is None else self.exact), self.time)
        moduli = [[[abs(x) for x in row] for row in numbers(a)] for a in self.parts]
        for i in range(self.high.rows * self.continuous):
            moduli[0][i][i] = numbers(self.parts[0])[i][i]
        if oracles.verdict(oracles.plus(*moduli), self.time) == "stable":
            return "stable"
        test = oracles.level(self.time) * sp.eye(self.high.rows) - self.high
        return "unstable" if oracles.determinant(numbers(test)) < 0 else None


def compared(name, op, text):
    """That a parameter is in a relation to an algebraic number: beside it, or by its polynomial's sign when near."""
    x, k = value(text, []), sp.Symbol(name)
    if x.is_Rational:
        return signed(k - x, op)
    p, near, hair = sp.minimal_polynomial(x, k), sp.Rational(x.evalf(60)), sp.Rational(1, 10**40)
    is_near = z3.And(signed(k - near - hair, operator.lt), signed(k - near + hair, operator.gt))
    return z3.If(is_near, signed(p * sp.sign(p.subs(k, near + hair)), op), signed(k - near, op))


def _check(source, claim, model):
    members, verdict = z3.And(model.allowed, model.defined), claim["verdict"]
    signs = {True: never, False: sometimes, None: lambda *_: True}[claim["positive"]]
    if not sometimes(members) or not signs(members, z3.Not(model.positive())):
        return False
    if model.kind != "interval" and not _names(source):
        return verdict in ("undecided", model.verdict())
    if model.kind == "interval" and model.exact is None:  # Each entry becomes one more parameter.
        a = sp.Matrix(*model.low.shape, lambda i, j: sp.Symbol(f"#{i},{j}"))
        members = z3.And(members, nonnegative(a - model.low), nonnegative(model.high - a))
        if not never(members, z3.Not(model.state_positive())):
            model.exact = a
    (all_stable, one_not), (one_stable, none_stable) = model.stability(model.high), model.stability(model.low)
    for key, fact in (("stable_at", one_stable), ("unstable_at", one_not)):
        if key in claim:
            at = [compared(x, operator.eq, text) for x, text in claim[key].items()]
            if not sometimes(members, *at):
                return False
            if not sometimes(members, fact, *at) and model.at(claim[key]).verdict() not in POINTS[key]:
                return False
    if verdict == "depends":
        return POINTS.keys() <= claim.keys() or (sometimes(members, one_stable) and sometimes(members, one_not))
    return verdict == "undecided" or never(members, z3.Not({"stable": all_stable, "unstable": none_stable}[verdict]))


def _names(source, *more):
    texts = json.dumps([[part for key, part in source.items() if key[0] not in "mtK"], more], ensure_ascii=False)
    words = set(re.findall(r"[^\W\d]\w*", re.sub(r"\\(u....|.)", " ", texts)))
    return words - {"rows", "columns", "entries", "sqrt", "exp", "sin", "cos", "pi", "Eq", "Ne", "Symbol"}


def _inside(name, interval, on_line):
    facts = []
    for key, extreme, ops in (
        ("lower", "Max(", (operator.gt, operator.ge)),
        ("upper", "Min(", (operator.lt, operator.le)),
    ):
        text, op = interval[key], ops[interval[f"{key}_closed"]]
        if text in ("oo", "-oo"):
            facts.append(z3.BoolVal((text == "oo") == (key == "upper") and not interval[f"{key}_closed"]))
        elif on_line:
            facts.append(compared(name, op, text))
        else:
            for end in text[4:-1].split(",") if text.startswith(extreme) else [text]:
                facts += [signed(sp.Symbol(name) - value(end, divisors := []), op), *nonzero(divisors)]
    return z3.And(facts)


def _region(source, claim, model):
    if claim["kind"] == "gain":
        model.close(matrix(claim["gain"], divisors := []), claim["state"])
        model.defined = z3.And(model.defined, *nonzero(divisors))
    claimed = [relation(text) for text in claim.get("conditions", [])]
    if "region" in claim:
        on_line = "solve_for" not in claim
        (name,) = _names(source, claim.get("gain", [])) if on_line else [claim["solve_for"]]
        claimed.append(z3.Or([_inside(name, interval, on_line) for interval in claim["region"]]))
        if on_line and not never(*claimed, z3.Not(model.allowed)):
            return False
    holds, fails = [model.defined], [z3.Not(model.defined)]
    if claim["want"] != "stable":
        holds, fails = [*holds, model.positive()], [*fails, z3.Not(model.positive())]
    if claim["want"] != "positive":
        stable, not_stable = model.stability(model.high)
        holds, fails = [*holds, stable], [*fails, not_stable]
    sufficient = never(model.allowed, *claimed, z3.Not(z3.And(holds)))
    return sufficient and never(model.allowed, z3.Not(z3.And(claimed)), z3.Not(z3.Or(fails)))


def _stabilize(source, claim, model):
    b, n = model.ports["B"], model.high.rows
    k = matrix(claim["K"], []) if claim["stabilizable"] else sp.Matrix(b.cols, n, lambda i, j: sp.Symbol(f"#{i},{j}"))
    facts = [nonnegative(model.low + b * k, model.continuous)]
    if "C" in model.ports:
        facts.append(nonnegative(model.ports["C"] + model.ports.get("D", sp.zeros(model.ports["C"].rows, b.cols)) * k))
    for key, op in (("K_min", operator.ge), ("K_max", operator.le)):
        if key in source:
            facts += [signed(x - bound, op) for x, bound in zip(k, matrix(source[key], [])) if bound.is_finite]
    decay = oracles.level(model.time) if claim.get("decay") is None else value(claim["decay"], [])
    # A positive matrix has a real dominant eigenvalue, so a shift serves in both times.
    facts.append(hurwitz(model.high + b * k + sp.eye(n) * (decay if model.continuous else -decay), True))
    return sometimes(model.allowed) and (sometimes if claim["stabilizable"] else never)(*facts)


def _spectrum(source, claim, model):
    if model.kind == "interval" and not sometimes(model.state_positive()):
        return False
    low, high = (oracles.fraction(value(end, [])) for end in claim["enclosure"])
    with mpmath.workdps(oracles.DIGITS):
        least, most = (oracles.dominant(numbers(a), model.time) for a in (model.low, model.high))
        slack = Fraction(1, 10**70)
        return sometimes(model.allowed) and oracles.real(low - slack) < least and most < oracles.real(high + slack)


@functools.cache
def _is_true(text):
    source, claim = json.loads(text)
    if claim["kind"] == "irank":
        rank = oracles.irank(numbers(matrix(source["A"], [])))
        return rank > 0 if claim["rank"] is None else rank == claim["rank"]
    judges = {"check": _check, "region": _region, "gain": _region, "stabilize": _stabilize, "spectrum": _spectrum}
    return judges[claim["kind"]](source, claim, Model(source))


def is_true(certificate):
    """False also where the claim could not be confirmed."""
    return _is_true(json.dumps([certificate["system"], certificate["claim"]]))
