"""Arithmetic that is written down and not done, so that the other program does it."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias, final

from exactpos.checker.expressions import SIGNS, Algebra, Fact, Signs
from exactpos.checker.numbers.values import Element, Rational, Value, inverse, is_zero, sign
from exactpos.checker.reading import Rejected


@final
class Term(Element):
    """A number, a name, or an operation on other terms. Without a name in it, `value` is what it comes to.

    That value only chooses what to state, such as which way a modulus goes. No statement rests on it.
    """

    def __init__(self, op: str, parts: Sequence[Term] = (), value: Value | None = None, name: str = "") -> None:
        self.op, self.parts, self.value, self.name = op, parts, value, name

    def __add__(self, other: Value) -> Term:
        other = term(other)
        if self.is_zero() or other.is_zero():
            return other if self.is_zero() else self
        value = None if self.value is None or other.value is None else self.value + other.value
        return Term("+", [*(self.parts if self.op == "+" else [self]), other], value)

    def __mul__(self, other: Value) -> Term:
        other = term(other)
        for a, b in ((self, other), (other, self)):
            if a.op == "number" and a.value in (0, 1):
                return b if a.value == 1 else a
            if a.op == "number" and a.value == -1:
                return -b
        value = None if self.value is None or other.value is None else self.value * other.value
        return Term("*", [self, other], value)

    def __neg__(self) -> Term:
        value = None if self.value is None else -self.value
        if self.op == "number":
            return Term("number", value=value)
        return self.parts[0] if self.op == "-" else Term("-", [self], value)

    def inverse(self) -> Term:
        value = None if self.value is None else inverse(self.value)
        return Term("number", value=value) if self.op == "number" else Term("/", [self], value)

    def is_zero(self) -> bool:
        return self.op == "number" and self.value == 0

    def sign(self) -> int:
        return super().sign() if self.value is None else sign(self.value)


def term(x: Value) -> Term:
    return x if isinstance(x, Term) else Term("number", value=x)


def variable(name: str) -> Term:
    return Term("name", name=name)


class Unevaluated(Algebra):
    def number(self, value: Rational) -> Value:
        return term(value)

    def invert(self, value: Value) -> Value:
        if term(value).value is None:
            self.divisors.append(value)
        return inverse(value)

    def call(self, function: str, arguments: list[Value]) -> Value:
        raise Rejected("only rational entries are exported, and this has an irrational number")


@dataclass(frozen=True)
class Atom:
    """The term has one of these signs."""

    term: Term
    signs: Signs


@dataclass(frozen=True)
class Joined:
    """`connective` is "and", "or", "not", "implies" or "iff"."""

    connective: str
    parts: Sequence[Formula]


Formula: TypeAlias = Atom | Joined


def has_sign(x: Value, op: str) -> Atom:
    return Atom(term(x), SIGNS[op])


def all_of(parts: Iterable[Formula]) -> Joined:
    return Joined("and", list(parts))


def any_of(parts: Iterable[Formula]) -> Joined:
    return Joined("or", list(parts))


def facts(listed: Iterable[Fact]) -> Joined:
    return all_of(Atom(term(x), signs) for x, signs in listed if not (is_zero(x) and 0 in signs))


def atoms_in(formula: Formula) -> Iterator[Atom]:
    if isinstance(formula, Atom):
        return iter([formula])
    return itertools.chain.from_iterable(map(atoms_in, formula.parts))


def subterms(roots: Iterable[Term]) -> list[Term]:
    """Every term under these, once, each after its parts."""
    found: dict[Term, None] = {}
    stack = list(roots)[::-1]
    while stack:
        missing = [part for part in stack[-1].parts if part not in found]
        if missing:
            stack += missing[::-1]
        else:
            found[stack.pop()] = None
    return list(found)


def fraction_of(number: Term) -> Fraction:
    assert isinstance(number.value, int | Fraction)
    return Fraction(number.value)
