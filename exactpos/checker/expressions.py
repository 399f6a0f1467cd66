"""The text of a value, evaluated in an algebra: numbers, functions of the parameters, or those with their signs.

sum     = ["-"] product (("+" | "-") product)*
product = power (("*" | "/") power)*
power   = primary ["**" (digits | "(" digits "/" digits ")")]
primary = digits | name | "Symbol('" name "')" | "(" sum ")" | name "(" sum ("," sum)* ")"
"""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from exactpos.checker import balls
from exactpos.checker.budget import Budget, length
from exactpos.checker.functions import Function, total
from exactpos.checker.reading import DIGITS, EXPONENT, NESTING, ROOT_ORDER, Rejected, Unreadable, need, typed

_NAME = r"[^\W\d]\w*"
_WORD = re.compile(r"#?\w+")
_TOKEN = re.compile(rf"[0-9]+|Symbol\('{_NAME}'\)|{_WORD.pattern}|\*\*|\S")
_RATIONAL = re.compile(r"(-?[0-9]{1,600})(?:/([1-9][0-9]{0,600}))?")


def whole(digits: str, budget: Budget) -> int:
    """In halves, since `int` can be set to stop at 640 digits."""
    if len(digits) > DIGITS:
        raise Unreadable(f"a number has more than {DIGITS:,} digits")
    if (half := len(digits) // 2) < 300:
        return int(digits)
    budget.products(1, half, half)
    return whole(digits[:-half], budget) * 10**half + whole(digits[-half:], budget)  # type: ignore[no-any-return]


def names_in(text: str) -> set[str]:
    """The parameters that a text mentions."""
    found = re.findall(rf"Symbol\('({_NAME})'\)|\b({_NAME})\b(?!\()", text)
    return {quoted or plain for quoted, plain in found if plain not in ("pi", "oo")}


def divisors_in(text: str) -> list[str]:
    """The text of each divisor that holds a parameter."""
    found, opened, start = [], list[int | None](), None
    for match in _TOKEN.finditer(text):
        if match[0] == "(":
            opened.append(start)
            start = None
            continue
        start = opened.pop() if match[0] == ")" and opened else start
        if start is not None and names_in(divisor := text[start : match.end()].strip()):
            found.append(divisor)
        start = match.end() if match[0] == "/" else None
    return found


class Algebra:
    """Gives names their values, and notes every divisor that is no plain number.

    With `bits`, irrational numbers are enclosed to that many binary places; without, they are refused.
    """

    def __init__(self, values: Mapping[str, Any], budget: Budget, bits: int = 0) -> None:
        self.values, self.budget, self.bits = values, budget, bits
        self.divisors: list[Any] = []

    def __call__(self, text: Any) -> Any:
        self.budget.spend(20 + len(typed(text, str, "a value")))
        if match := _RATIONAL.fullmatch(text):
            return self.number(Fraction(int(match[1]), int(match[2])) if match[2] else int(match[1]))
        return _Parser(text, self).whole_text()

    def number(self, value: Any) -> Any:
        return value

    def name(self, name: str) -> Any:
        if name not in self.values:
            raise Rejected(f"the name {name[:40]!a} has no value")
        return self.values[name]

    def add(self, terms: list[Any]) -> Any:
        return total(terms, self.budget)

    def multiply(self, a: Any, b: Any) -> Any:
        return a * b if type(a) is type(b) is Function else self.budget.multiply(a, b)

    def invert(self, value: Any) -> Any:
        if isinstance(value, Function):
            self.divisors.append(value)
        else:
            need(balls.sign(value), "division by zero")
        return Fraction(1) / value

    def power(self, base: Any, exponent: int) -> Any:
        if exponent < 2:
            return base if exponent else self.number(1)
        square = self.power(self.multiply(base, base), exponent // 2)
        return self.multiply(square, base) if exponent % 2 else square

    def call(self, function: str, arguments: list[Any]) -> Any:
        need(
            self.bits and not any(isinstance(x, Function) for x in arguments), f"{function[:20]!a} is not allowed here"
        )
        self.budget.spend(10 * self.bits + self.bits**2 // 20)
        match function, arguments:
            case "pi", []:
                return balls.pi(self.bits)
            case "sqrt", [x]:
                return self._root(x, 2)
            case "**", [x, int(order)] if order > 1:
                return self._root(x, order)
            case "exp" | "sin" | "cos", [x]:
                size = balls.magnitude(function, x)
                self.budget.spend(20 * (self.bits + 4_000) * (1 + size.bit_length() // 16) + 10 * length(x))
                self.budget.products(4, *[size * (function == "exp")] * 2)
                return balls.elementary(function, x, self.bits)
        raise Rejected(f"{function[:20]!a} is not a known function of these arguments")

    def _root(self, x: Any, order: int) -> Any:
        if order > ROOT_ORDER:
            raise Unreadable(f"the order of a root is above {ROOT_ORDER}")
        size = length(x) + self.bits * order
        self.budget.products(2 * (order + size.bit_length()), size, size // 4)  # Newton's steps, for both ends
        return balls.root(x, order, self.bits)


def _misplaced(token: str) -> Rejected:
    return Rejected(f"a value has {token[:20]!a} where it cannot stand")


class _Parser:
    def __init__(self, text: str, algebra: Algebra) -> None:
        self.tokens, self.algebra, self.depth = (match[0] for match in _TOKEN.finditer(text)), algebra, 0
        self.token = next(self.tokens, "")

    def take(self, *expected: str) -> str:
        if expected and self.token not in expected:
            raise _misplaced(self.token)
        self.algebra.budget.spend(10)
        taken, self.token = self.token, next(self.tokens, "")
        return taken

    def whole_text(self) -> Any:
        value = self.sum()
        self.take("")
        return value

    def sum(self) -> Any:
        self.depth += 1
        if self.depth > NESTING:
            raise Unreadable(f"a value is nested more than {NESTING} deep")
        terms = [] if self.token == "-" else [self.product()]
        while self.token in ("+", "-"):
            minus, term = self.take() == "-", self.product()
            terms.append(self.algebra.multiply(self.algebra.number(-1), term) if minus else term)
        self.depth -= 1
        return self.algebra.add(terms) if len(terms) > 1 else terms[0]

    def product(self) -> Any:
        value = self.power()
        while self.token in ("*", "/"):
            divide, factor = self.take() == "/", self.power()
            value = self.algebra.multiply(value, self.algebra.invert(factor) if divide else factor)
        return value

    def exponent(self) -> int:
        need(re.fullmatch("[0-9]+", self.token), "an exponent must be written in digits")
        if (value := whole(self.take(), self.algebra.budget)) > EXPONENT:
            raise Unreadable(f"an exponent is above {EXPONENT:,}")
        return value

    def power(self) -> Any:
        base = self.primary()
        if self.token != "**":
            return base
        self.take()
        if self.token != "(":
            return self.algebra.power(base, self.exponent())
        _, top, _, order, _ = self.take(), self.exponent(), self.take("/"), self.exponent(), self.take(")")
        return self.algebra.power(self.algebra.call("**", [base, order]), top)

    def primary(self) -> Any:
        token = self.take()
        if token == "(":
            return (self.sum(), self.take(")"))[0]
        if token.isascii() and token.isdigit():
            return self.algebra.number(whole(token, self.algebra.budget))
        if token.startswith("Symbol("):
            return self.algebra.name(token[8:-2])
        # A parameter may be Symbol('oo'), but a bare oo is always infinity.
        if token == "oo" or not _WORD.fullmatch(token):
            raise _misplaced(token)
        if self.token != "(":
            return self.algebra.call("pi", []) if token == "pi" else self.algebra.name(token)
        arguments: list[Any] = []
        while self.take(*(",)" if arguments else "(")) != ")":
            arguments.append(self.sum())
        return self.algebra.call(token, arguments)


Signs = frozenset[int]
SIGNS = {"<": frozenset({-1}), "<=": frozenset({-1, 0}), ">": frozenset({1}), ">=": frozenset({0, 1})}
SIGNS |= {"Eq": frozenset({0}), "Ne": frozenset({-1, 1})}

# A fact says that a value is defined and has one of some signs.
Fact = tuple[Any, Signs]


def with_divisors(algebra: Algebra, compute: Callable[[], Fact]) -> list[Fact]:
    """A fact, after those that say that its divisors are not zero."""
    start, fact = len(algebra.divisors), compute()
    divisors, algebra.divisors[start:] = algebra.divisors[start:], []
    return [*((divisor, SIGNS["Ne"]) for divisor in divisors), fact]


def relation(text: Any, algebra: Algebra) -> list[Fact]:
    """What `a < b`, `Ne(a, b)` and the like say."""
    text = typed(text, str, "a relation")
    if text.startswith(("Eq(", "Ne(")) and text.endswith(")"):
        left, _, right = text[3:-1].partition(",")
        op = text[:2]
    else:
        need(len(parts := re.split(r"([<>]=?)", text)) == 3, "a relation must have one comparison")
        left, op, right = parts
    return with_divisors(algebra, lambda: (algebra.budget.add(algebra(left), -algebra(right)), SIGNS[op]))
