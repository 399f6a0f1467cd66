"""Names for what is too long to write out each time: algebraic numbers, and parts of wide formulas."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from flint import fmpq

from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry, Expr
from exactpos.exact.expressions.printing import exact_text, polynomial_in
from exactpos.exact.numbers.reals import real_root_intervals
from exactpos.typeset.steps import Formula, Sentence, Step, in_words, say, show, side_by_side
from exactpos.typeset.values import Rounded

_Set = TypeVar("_Set")

_SHORT_POLYNOMIAL = 40
_ORDINALS = ("", "second ", "third ", "fourth ", "fifth ", "sixth ")


def _which(root: Expr) -> str:
    count, index = len(real_root_intervals(root.args[0])), root.args[1]
    if count == 1:
        return "the real root"
    if index == count - 1:
        return "the largest real root"
    return f"the {_ORDINALS[index]}smallest real root" if index < len(_ORDINALS) else "a real root"


class Glossary:
    """Gives each thing one name, which none of the user's has, and remembers which are not yet defined."""

    def __init__(self, taken: frozenset[str]) -> None:
        self.taken, self.names, self.undefined = taken, dict[Entry, Expr](), list[Entry]()

    def name_of(self, entry: Entry) -> Expr:
        if entry not in self.names:
            letters = ("r", "theta", "omega") if _is_root(entry) else ("phi", "psi", "chi")
            spellings = {name.replace("_", "").removeprefix("var") for name in self.taken}
            letter = next((x for x in letters if not any(own.rstrip("0123456789") == x for own in spellings)), "aux")
            count = sum(_is_root(other) == _is_root(entry) for other in self.names)
            self.names[entry] = expr.name(f"{letter}_{count + 1}")
            self.undefined.append(entry)
        return self.names[entry]

    def _definitions(self, word: str, may_end: bool) -> Iterator[Step]:
        entries, self.undefined = self.undefined, []
        if parts := [entry for entry in entries if not _is_root(entry)]:
            yield say(word)
            yield side_by_side([show("{} = {}", self.names[entry], entry) for entry in parts])
            word = "and"
        roots = sorted(
            (entry for entry in entries if isinstance(entry, Expr) and _is_root(entry)), key=lambda r: r.args
        )
        for coefficients, own in itertools.groupby(roots, lambda root: root.args[0]):
            phrases = [say(f"${{}} ≈ {{}}$ is {_which(root)}", self.names[root], Rounded(root)) for root in own]
            polynomial = polynomial_in(expr.name("x"), list(map(fmpq, coefficients)))
            if may_end and coefficients == roots[-1].args[0] and len(exact_text(polynomial)) < _SHORT_POLYNOMIAL:
                yield say(word + " {} of {}.", in_words(phrases), polynomial)
            else:
                yield from (say(word + " {} of", in_words(phrases)), show("{}", polynomial))
            word = "and"

    def woven(self, steps: Sequence[Step], write: Callable[[Step], _Set]) -> Iterator[tuple[Step, _Set]]:
        """Each step with what `write` makes of it. Definitions follow the first step that needs them and can end."""
        queue = list(reversed(steps))
        while queue:
            step = queue.pop()
            yield step, write(step)
            leads_on = isinstance(step, Sentence) and not step.source and not step.template.endswith(".")
            if self.undefined and not leads_on:
                goes_on = bool(queue) and isinstance(queue[-1], Sentence) and queue[-1].template[:1].islower()
                queue += reversed(
                    list(self._definitions("where" if isinstance(step, Formula) else "Here", not goes_on))
                )


def _is_root(entry: Entry) -> bool:
    return isinstance(entry, Expr) and entry.op == "root"
