"""A derivation as plain text."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactpos.exact.algebra.ratfunc import RatFunc
from exactpos.exact.expressions.expr import Expr
from exactpos.exact.expressions.readable import LONGEST_FORMULA, TextPrinter
from exactpos.exact.expressions.relations import Relation
from exactpos.exact.numbers.intervals import Interval
from exactpos.typeset import values as v
from exactpos.typeset.steps import Derivation, Formula, Heading, Sentence, Step, Tree
from exactpos.words import printable

WIDTH = 100

_GLUE = "\u00a0"  # holds a short formula together while a sentence is wrapped


def _columns(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _plain(template: str) -> str:
    """Our notation without its markup."""
    return re.sub(r"([_^])\{\(?([^}]*?)\)?\}", r"\1(\2)", template.replace("$", ""))


def _beside(boxes: Sequence[list[str]]) -> list[str]:
    """Blocks of lines side by side, each centred on the tallest."""
    height = max(map(len, boxes))
    lines = [""] * height
    for box in boxes:
        top, width = (height - len(box)) // 2, max(map(_columns, box))
        for k in range(height):
            line = box[k - top] if 0 <= k - top < len(box) else ""
            lines[k] += line + " " * (width - _columns(line))
    return [line.rstrip() for line in lines]


def _fits(cells: list[list[str]]) -> bool:
    return sum(max(map(_columns, column)) + 2 for column in zip(*cells)) < WIDTH - 16


def _wrapped(text: str, first: str = "", rest: str = "") -> list[str]:
    lines = textwrap.wrap(
        text, WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False, break_long_words=False
    )
    return [line.replace(_GLUE, " ") for line in lines]


class _Writer:
    def __init__(self, digits: int) -> None:
        self.exact, self.short = TextPrinter(digits, 60), TextPrinter(digits, max(9, digits + 5))
        self.footnotes: list[str] = []

    def scalar(self, value: Any, printer: TextPrinter, longest: int = LONGEST_FORMULA) -> str:
        if isinstance(value, str | Formula | v.Digits):
            return self.inline(value)
        return printer.abridged(value, longest)

    def inline(self, value: Any) -> str:
        if isinstance(value, str):
            return printable(value)
        if isinstance(value, Sentence | Formula):
            return self.filled(value)
        if isinstance(value, v.Digits):
            return self.exact.leading(value.value, value.extra)[0]
        if isinstance(value, Interval):
            return value.bracketed(self.inline(value.lower), self.inline(value.upper))
        if v.is_matrix(value):
            rows = [
                ["…" if x is v.GAP else self.scalar(x, self.short, 80) for x in row] for row in v.corner(value, 8, 8)
            ]
            return "[" + "; ".join(", ".join(row) for row in rows) + "]"
        if isinstance(value, list | tuple):
            shown = [value[k] if k is not None else v.GAP for k in v.kept(len(value), 12)]
            for printer in (self.exact, self.short):
                text = ", ".join("…" if x is v.GAP else self.scalar(x, printer) for x in shown)
                if len(text) < WIDTH - 16:
                    break
            return f"({text})"
        assert isinstance(value, int | fmpq | Expr | RatFunc | Relation), value
        return self.scalar(value, self.exact)

    def filled(self, step: Sentence | Formula) -> str:
        template = re.sub(
            r"\$[^$]{,40}\$|\$[^$]*\$", lambda m: m[0].replace(" ", _GLUE if len(m[0]) < 43 else " "), step.template
        )
        text = "".join(
            _plain(part) + "".join(map(self.inline, value)) for part, value in v.fields(template, step.values)
        )
        return f"{text} ({step.source})." if isinstance(step, Sentence) and step.source else text

    def cells(self, matrix: Any) -> list[list[str]]:
        """Exact if that fits; else with fewer digits, with names for wide formulas, or with fewer columns."""
        for printer, size in ((self.exact, 12), (self.short, 12), (self.short, 6), (self.short, 4)):
            values = v.corner(matrix, size, size)
            cells = [["…" if x is v.GAP else self.scalar(x, printer) for x in row] for row in values]
            if _fits(cells):
                break
            share = (WIDTH - 20) // len(cells[0]) - 2
            wide = [
                (i, j)
                for i, row in enumerate(values)
                for j, x in enumerate(row)
                if isinstance(x, Expr | RatFunc) and len(cells[i][j]) > share
            ]
            named = [
                [f"[{i + 1},{j + 1}]" if (i, j) in wide else x for j, x in enumerate(row)]
                for i, row in enumerate(cells)
            ]
            if wide and _fits(named):
                self.footnotes += [f"{named[i][j]} = {self.scalar(values[i][j], self.exact)}" for i, j in wide]
                return named
        return cells

    def matrix(self, matrix: Any) -> list[str]:
        cells = self.cells(matrix)
        widths = [max(map(_columns, column)) for column in zip(*cells)]
        lines = ["  ".join(" " * (width - _columns(cell)) + cell for cell, width in zip(row, widths)) for row in cells]
        edges = ["[]"] if len(lines) == 1 else ["⎡⎤", *["⎢⎥"] * (len(lines) - 2), "⎣⎦"]
        return [edge[0] + line + edge[1] for edge, line in zip(edges, lines)]

    def formula(self, formula: Formula) -> list[str]:
        boxes: list[list[str]] = []
        for part, value in v.fields(formula.template, formula.values):
            boxes += [[piece] for piece in re.split(r"(?<=   )(?! )", _plain(part))]
            boxes += [self.matrix(x) if v.is_matrix(x) else [self.inline(x)] for x in value]
        statements: list[list[list[str]]] = [[]]
        for box in boxes:
            statements[-1].append(box)
            if box[0].endswith("   "):
                statements.append([])
        rows = [statements[0]]
        for statement in filter(None, statements[1:]):
            if max(map(_columns, _beside(rows[-1] + statement))) < WIDTH - 4:
                rows[-1] += statement
            else:
                rows.append(statement)
        lines = [line for row in rows for line in _beside(row)]
        lines = _wrapped(lines[0], "    ", "      ") if len(lines) == 1 else ["    " + line for line in lines]
        notes, self.footnotes = self.footnotes, []
        if notes:
            lines.append("")
        return lines + [line for note in notes for line in _wrapped(note, "    ", " " * 12)]

    def tree(self, tree: Tree, first: str = "  ", rest: str = "  ") -> list[str]:
        label = [line[4:] for line in self.formula(tree.label)]
        middle = (len(label) - 1) // 2
        above = first.replace("├─", "│ ").replace("└─", "│ ")
        margins = [above] * middle + [first] + [rest] * len(label)
        lines = [margin + line for margin, line in zip(margins, label)]
        for k, child in enumerate(tree.children, 1):
            last = k == len(tree.children)
            lines += self.tree(child, rest + ("└─ " if last else "├─ "), rest + ("   " if last else "│  "))
        return lines

    def all_lines(self, steps: Sequence[Step]) -> list[str]:
        """Formulas of one line each stand together."""
        lines: list[str] = []
        stacked = False
        for step in steps:
            own = self.lines(step)
            short = isinstance(step, Formula) and len(own) == 3
            lines = lines[:-1] + own[1:] if short and stacked else lines + own
            stacked = short
        return lines

    def lines(self, step: Step) -> list[str]:
        if isinstance(step, Heading):
            return _wrapped(printable(step.text), "- ", "  ") if step.minor else ["", *wrapped(step.text)]
        if isinstance(step, Formula):
            return ["", *self.formula(step), ""]
        if isinstance(step, Tree):
            return ["", *self.tree(step), ""]
        if isinstance(step, Sentence):
            return _wrapped(self.filled(step))
        labels = [self.filled(label) for label, _ in step.rows]
        width = min(max(map(_columns, labels), default=0), 30) + 3
        lines = []
        for label, (_, text) in zip(labels, step.rows):
            start = "  " + label + " " * max(width - _columns(label), 3)
            lines += _wrapped(self.filled(text), start, " " * (width + 2)) or [start.rstrip()]
        return ["", *lines, ""]


def wrapped(text: str) -> list[str]:
    return _wrapped(printable(text))


def inline(value: Any, digits: int = 4) -> str:
    """One value on one line, as for a message."""
    return _Writer(digits).inline(value).replace(_GLUE, " ")


def text(derivation: Derivation, *, every_step: bool = False) -> str:
    """The answer, then the reason."""
    writer = _Writer(derivation.digits)
    reasons = [step for step in derivation.steps if every_step or not step.detail]
    lines = [*writer.all_lines(derivation.answer), "", *writer.all_lines(reasons)]
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n").replace(_GLUE, " ")
