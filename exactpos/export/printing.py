"""What the two languages share: a term that is used often gets a name."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactpos.checker.expressions import SIGNS
from exactpos.checker.reading import need
from exactpos.export.terms import Atom, Formula, Joined, Term, fraction_of, subterms

_OPERATORS = {signs: op for op, signs in SIGNS.items()}
_LONGEST_REPEATED = 60  # characters
_MOST_TERMS = 200_000


def _flat(formula: Formula) -> Formula:
    """Without nested lists of one connective, and without lists of one."""
    if isinstance(formula, Atom):
        return formula
    parts, connective = list(map(_flat, formula.parts)), formula.connective
    if connective not in ("and", "or"):
        return Joined(connective, parts)
    merged: list[Formula] = []
    for part in parts:
        merged += part.parts if isinstance(part, Joined) and part.connective == connective else [part]
    return merged[0] if len(merged) == 1 else Joined(connective, merged)


class Printer(ABC):
    """`definitions` has the names and texts of the long terms that occur more than once, each before its uses."""

    def __init__(self, roots: Iterable[Term], prefix: str = "t") -> None:
        terms = subterms(roots := list(roots))
        need(len(terms) <= _MOST_TERMS, f"it has more than {_MOST_TERMS:,} operations")
        uses = Counter([*roots, *(part for own in terms for part in own.parts)])
        self.texts: dict[Term, str] = {}
        self.definitions: list[tuple[str, str]] = []
        for own in terms:
            text = self.number(fraction_of(own)) if own.op == "number" else own.name or self.operation(own)
            if uses[own] > 1 and len(text) > _LONGEST_REPEATED:
                self.definitions.append((f"{prefix}{len(self.definitions) + 1}", text))
                text = self.definitions[-1][0]
            self.texts[own] = text

    def formula(self, formula: Formula) -> str:
        return self._formula(_flat(formula), 1)

    def _formula(self, formula: Formula, depth: int) -> str:
        if isinstance(formula, Atom):
            return self.comparison(self.texts[formula.term], _OPERATORS[formula.signs])
        return self.joined(
            formula.connective, [self._formula(part, depth + 1) for part in formula.parts], "\n" + "  " * depth
        )

    @abstractmethod
    def number(self, x: Fraction) -> str: ...

    @abstractmethod
    def operation(self, term: Term) -> str: ...

    @abstractmethod
    def comparison(self, text: str, op: str) -> str: ...

    @abstractmethod
    def joined(self, connective: str, parts: Sequence[str], line_break: str) -> str: ...
