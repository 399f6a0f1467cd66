"""A result's reasoning, described once. The terminal, LaTeX and Jupyter all render these steps.

A template is our own text, never a user's. Each `{}` in it takes one value: a string is set as plain text, and a
number, tree, relation, interval, vector (a flat list) or matrix as mathematics. Mathematics in a template is written in
Unicode, as in `yᵀM ≥ 0` or `A_max`, and in a sentence it stands between dollar signs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

from flint import fmpq

from exactpos.exact.algebra.ratfunc import RatFunc
from exactpos.exact.expressions.expr import Expr
from exactpos.exact.expressions.relations import Relation
from exactpos.exact.matrices.matrix import Matrix
from exactpos.exact.numbers.intervals import Interval
from exactpos.typeset.values import Digits

Scalar: TypeAlias = int | fmpq | Expr | RatFunc | Digits
Value: TypeAlias = "str | Scalar | Relation | Interval | Matrix | Sentence | Formula | Sequence[Value] | None"


@dataclass(frozen=True)
class Sentence:
    """Prose, with the theorem that it uses. The terminal leaves out a `detail` unless asked for every step."""

    template: str
    values: tuple[Value, ...] = ()
    source: str = ""
    detail: bool = False


@dataclass(frozen=True)
class Formula:
    """Mathematics on a line of its own; as a value, a part of another formula. Three spaces separate statements."""

    template: str
    values: tuple[Value, ...] = ()
    detail: bool = False


@dataclass(frozen=True)
class Heading:
    text: str
    detail: bool = False
    minor: bool = False


@dataclass(frozen=True)
class Listing:
    """Labelled lines."""

    rows: Sequence[tuple[Sentence, Sentence]]
    detail: bool = False


@dataclass(frozen=True)
class Tree:
    label: Formula
    children: Sequence["Tree"] = ()
    detail: bool = False


Step: TypeAlias = Sentence | Formula | Heading | Listing | Tree


@dataclass(frozen=True)
class Derivation:
    """The terminal gives the `answer` first, then the steps. A document has the steps, and ends with the answer."""

    title: str
    answer: Sequence[Step]
    steps: Sequence[Step]
    digits: int = 4

    def extended(self, answer: Sequence[Step], steps: Sequence[Step] = ()) -> Self:
        return replace(self, answer=[*self.answer, *answer], steps=[*self.steps, *steps])


def say(template: str, *values: Value, source: str = "") -> Sentence:
    return Sentence(template, values, source)


def show(template: str, *values: Value) -> Formula:
    return Formula(template, values)


def details(*steps: Step) -> list[Step]:
    return [replace(step, detail=True) for step in steps]


def joined(separator: str, values: Sequence[Value]) -> Formula:
    return Formula(separator.join("{}" for _ in values), tuple(values))


def side_by_side(formulas: Sequence[Formula]) -> Formula:
    return Formula(",   ".join(f.template for f in formulas), tuple(v for f in formulas for v in f.values))
