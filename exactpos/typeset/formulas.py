"""Values as LaTeX mathematics that fits a line of a given width, counted in digits."""

import re
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactpos.exact.algebra.ratfunc import RatFunc, as_entry
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry, Expr
from exactpos.exact.expressions.printing import ATOM, POWER, PRODUCT
from exactpos.exact.expressions.readable import ReadablePrinter
from exactpos.exact.expressions.relations import Relation
from exactpos.exact.numbers.intervals import Interval
from exactpos.typeset import escape
from exactpos.typeset import values as v
from exactpos.typeset.steps import Formula

_LONGEST_FORMULA = 6_000
_WIDEST_GROUP = 44


def width(tex: str) -> float:
    """An estimate, on the high side, of how many digits would fill the same room."""
    tex = re.sub(r"\\(?:allowbreak|left|right|math\w+|text\w+|operatorname)\b ?", "", tex)
    tex = re.sub(r"\\(det|max|min|cos|sin|exp)\b", r"\1", tex.replace(r"\qquad", "0000").replace(r"\ldots", "000"))
    tex = re.sub(r"\\(?!frac)[a-zA-Z]+", "00", tex)
    tex = re.sub(r" [-+=<>] ", "000", tex).replace(" ", "").replace("\\,", "")
    tex = re.sub(r"[A-Zmw-]", "0.", tex)
    while True:
        inner = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: max(m[1], m[2], key=len) + ".", tex)
        inner = re.sub(r"(?<!\\frac)(?<!\})\{([^{}]*)\}", r"\1", inner)
        if inner == tex:
            return len(re.sub(r"[_^{}]", "", tex)) - tex.count(".") / 2
        tex = inner


def breakable(tex: str) -> str:
    """The formula with places to break a line in long numbers, products and lists."""
    tex = re.sub(r"([0-9]{10})(?=[0-9]{6})", r"\1\\allowbreak ", tex)
    return tex.replace(r"\,", r"\,\allowbreak ").replace(", ", r",\allowbreak ")


class LatexPrinter(ReadablePrinter):
    """A group too wide for a fraction bar, a radical or tall brackets is written in a form that can break."""

    def relation(self, relation: Relation) -> str:
        op = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}.get(relation.op, relation.op)
        return f"{self(relation.left)} {op} {self(relation.right)}"

    def name(self, name: str) -> str:
        return escape.symbol(name)

    def constant(self, name: str) -> str:
        return {"pi": r"\pi", "oo": r"\infty", "I": r"\mathrm{i}"}[name]

    def parenthesised(self, text: str) -> str:
        return rf"\left({text}\right)" if r"\frac" in text and width(text) < _WIDEST_GROUP else f"({text})"

    def fraction(self, value: fmpq) -> tuple[str, int]:
        if value.q == 1 or value.height_bits() > 3 * _WIDEST_GROUP:
            return super().fraction(value)
        return rf"\frac{{{value.p}}}{{{value.q}}}", PRODUCT

    def product(self, factors: Sequence[Entry]) -> tuple[str, int]:
        if isinstance(factors[0], fmpq) and not self.keeps_whole(factors[0]):
            return super().product(factors)
        first, *rest = (self.within(factor, PRODUCT) for factor in factors)
        return first + "".join((r" \cdot " if re.match(r"\d|\\frac", t) else r"\,") + t for t in rest), PRODUCT

    def quotient(self, numerator: Entry, denominator: Entry) -> tuple[str, int]:
        above, below = self(numerator), self(denominator)
        if max(width(above), width(below)) > _WIDEST_GROUP:
            return super().quotient(numerator, denominator)
        return rf"\frac{{{above}}}{{{below}}}", PRODUCT

    def power(self, base: Entry, exponent: fmpq) -> tuple[str, int]:
        return f"{self.within(base, ATOM)}^{{{exponent}}}", POWER

    def call(self, function: str, arguments: Sequence[Entry]) -> tuple[str, int]:
        inner = ", ".join(map(self, arguments))
        if function == "sqrt":
            return (rf"\sqrt{{{inner}}}" if width(inner) < _WIDEST_GROUP else f"({inner})^{{1/2}}"), POWER
        if function == "exp" and width(inner) < 24:
            return f"e^{{{inner}}}", POWER
        return "\\" + function.lower() + self.parenthesised(inner), ATOM

    def root(self, polynomial: Entry, index: int) -> str:
        return rf"\operatorname{{root}}_{{{index + 1}}}({self(polynomial)})"

    def root_sum(self, polynomial: Entry, term: Entry) -> str:
        return rf"(\textstyle\sum [{self(term)} : {self(polynomial)} = 0])"

    def scientific(self, digits: str, more: bool, exponent: int) -> tuple[str, int]:
        text = digits + r"\ldots" if more else digits
        return (rf"{text} \times 10^{{{exponent}}}", PRODUCT) if exponent else (text, ATOM)


class Typesetter:
    """Sets values. An entry too wide for its matrix gets a name, and `footnotes` then holds its formula."""

    def __init__(self, digits: int, line: int) -> None:
        self.line = line
        self.exact, self.short = LatexPrinter(digits, 120), LatexPrinter(digits, max(9, digits + 5))
        self.footnotes: list[str] = []
        self.named = 0

    def scalar(self, value: Any, printer: LatexPrinter) -> str:
        if isinstance(value, str | Formula | v.Digits):
            return self.math(value)
        size = len(value.num) + len(value.den) if isinstance(value, RatFunc) else 0
        if size < _LONGEST_FORMULA // 12:
            tex = printer(value if isinstance(value, Relation) else as_entry(value))
            if len(tex) < _LONGEST_FORMULA:
                return tex
            if isinstance(value, Expr) and not expr.names(value):
                return printer.leading(value)[0]
        if isinstance(value, Relation):
            op = printer(Relation(expr.ZERO, value.op))[1:-1]
            return f"{self.scalar(value.left, printer)} {op} {self.scalar(value.right, printer)}"
        return r"\text{(too long to print)}"

    def math(self, value: Any) -> str:
        if isinstance(value, str):
            return rf"\text{{{escape.plain(value[:60])}}}" if re.search(r"[^-+.,()\[\] 0-9]", value) else value
        if isinstance(value, Formula):
            parts = v.fields(value.template, value.values)
            return "".join(escape.notation(text) + "".join(map(self.math, x)) for text, x in parts)
        if isinstance(value, v.Digits):
            return self.exact.leading(value.value, value.extra)[0]
        if isinstance(value, Interval):
            tex = value.bracketed(self.math(value.lower), self.math(value.upper))
            return rf"\left{tex[:-1]}\right{tex[-1]}" if r"\frac" in tex and width(tex) < _WIDEST_GROUP else tex
        if v.is_matrix(value):
            return self.matrix(value)[0]
        if isinstance(value, list | tuple):
            for printer in (self.exact, self.short):
                cells = [r"\dots" if k is None else self.scalar(value[k], printer) for k in v.kept(len(value), 24)]
                if width(tex := ", ".join(cells)) < 3 * self.line:
                    break
            return printer.parenthesised(tex)
        return self.scalar(value, self.exact)

    def matrix(self, matrix: Any) -> tuple[str, float]:
        """The matrix and its width: exact if that fits, else with fewer digits, named entries or fewer columns."""
        room = self.line - 12
        for printer, most in (
            (self.exact, 14),
            (self.short, 14),
            (self.short, 8),
            (self.short, 6),
            (self.short, 4),
            (self.short, 3),
        ):
            values = v.corner(matrix, 14 if most == 14 else 8, most)
            cells = [[r"\cdots" if x is v.GAP else self.scalar(x, printer) for x in row] for row in values]
            share = max(room / len(cells[0]) - 2, 4)
            if _span(cells) <= room:
                break
            wide = [
                (i, j)
                for i, row in enumerate(values)
                for j, x in enumerate(row)
                if (isinstance(x, Expr | RatFunc) or most == 3) and width(cells[i][j]) > share
            ]
            trial = [["0000" if (i, j) in wide else cell for j, cell in enumerate(row)] for i, row in enumerate(cells)]
            if wide and _span(trial) <= room:
                for i, j in wide:
                    self.named += 1
                    self.footnotes.append(rf"\varphi_{{{self.named}}} = {cells[i][j]}")
                    cells[i][j] = rf"\varphi_{{{self.named}}}"
                break
        tall = any(r"\frac" in cell for row in cells for cell in row)
        body = (r" \\[3pt] " if tall else r" \\ ").join(" & ".join(row) for row in cells)
        if len(cells[0]) > 10:  # bmatrix takes ten columns at most
            return rf"\left[\begin{{array}}{{{'c' * len(cells[0])}}} {body} \end{{array}}\right]", _span(cells)
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}", _span(cells)


def _span(cells: list[list[str]]) -> float:
    return sum(max(map(width, column)) + 2 for column in zip(*cells)) + 1
