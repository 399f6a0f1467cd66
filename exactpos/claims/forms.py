"""The forms in which a quantity is printed, each compared with the true value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq

from exactpos.claims import numbers
from exactpos.claims.context import Context
from exactpos.claims.numbers import worst
from exactpos.claims.printed import real_number, respelled
from exactpos.errors import InputError, located
from exactpos.exact import expr, reals
from exactpos.exact.expr import Entry
from exactpos.exact.intervals import Interval
from exactpos.exact.matrix import Matrix
from exactpos.exact.parser import parse
from exactpos.exact.ratfunc import as_entry
from exactpos.readers import cells_of
from exactpos.regions.explain import union
from exactpos.render.steps import Formula, Sentence, say, show
from exactpos.render.values import Digits


@dataclass(frozen=True)
class Finding:
    """The verdict on one claim. `exact` goes into the JSON; `printed` and `true` are what the report shows."""

    verdict: str
    exact: Any
    printed: Any
    true: Any
    differences: Sequence[tuple[Sentence, Sentence]] = field(default_factory=list)


@dataclass(frozen=True)
class Comparable:
    """A number that may be known only by comparison, and by its leading digits."""

    exact: Entry | None
    side: Any
    near: Entry


def as_printed(text: str) -> Any:
    """A decimal keeps its digits, trailing zeros too, and a formula is typeset."""
    if re.fullmatch(r"[-+.0-9]+(?<=[0-9])i?|[-+.0-9]+", text):
        return show(re.sub(r"(?<=[0-9])([-+])", r" \1 ", text))
    try:
        return parse(respelled(text), imaginary=bool(re.search(r"[0-9][ij]$", text)), infinite=True)
    except InputError:
        return text


def _with_digits(value: Any) -> Formula:
    entry = as_entry(value)
    if expr.names(entry) or reals.is_infinite(entry) or (isinstance(entry, fmpq) and (entry * 10**8).q == 1):
        return show("{}", entry)
    digits = Digits(entry, extra=3)
    return (
        show("{}", digits)
        if sum(1 for _ in expr.nodes(entry)) > 9 or getattr(entry, "op", "") == "root"
        else show("{} = {}", entry, digits)
    )


def differing(place: str, text: str, true: Any, verdict: str) -> tuple[Sentence, Sentence]:
    return say(place), say(f"printed {{}}, true {{}} ({verdict})", as_printed(text), true)


def truth(printed: Any, true: bool | None, context: Context) -> Finding:
    if not isinstance(printed, bool):
        raise InputError("printed must be true or false")
    words = {True: "yes", False: "no", None: "not known"}
    verdict = "undecided" if true is None else "exact" if printed == true else "wrong"
    return Finding(verdict, true, words[printed], words[true])


def flat_list(printed: Any) -> list[str]:
    cells = cells_of(printed, "printed") if printed != [] else [[]]
    if len(cells) > 1 and len(cells[0]) > 1:
        raise InputError("printed must be a list, not a matrix")
    return [cell for row in cells for cell in row]


def _single(printed: Any) -> str:
    if len(cells := [printed.strip()] if isinstance(printed, str) and "[" not in printed else flat_list(printed)) != 1:
        raise InputError("printed must be one number")
    return cells[0]


def scalar(printed: Any, true: Any, context: Context) -> Finding:
    number = real_number(text := _single(printed), context.values)
    if isinstance(true, Comparable):
        if expr.names(value := number.value) or reals.is_infinite(value):
            verdict = "undecided" if true.exact is None else context.function(value, true.exact)
        else:
            verdict = numbers.graded(value, number.unit, true.side)
        return Finding(
            verdict,
            true.exact,
            as_printed(text),
            _with_digits(true.exact) if true.exact is not None else Digits(true.near, 3),
        )
    return Finding(context.number(number, as_entry(true)), as_entry(true), as_printed(text), _with_digits(true))


def _entrywise(cells: Sequence[tuple[str, str, Any]], context: Context) -> tuple[str, list[tuple[Sentence, Sentence]]]:
    verdicts, differences = [], []
    for place, text, true in cells:
        with located(f"printed, {place}"):
            verdicts.append(verdict := context.number(real_number(text, context.values), as_entry(true)))
        if verdict not in ("exact", "rounded"):
            differences.append(differing(place, text, _with_digits(true), verdict))
    return worst(verdicts), differences


def miscounted(what: str, printed: str, true: str) -> tuple[str, list[tuple[Sentence, Sentence]]]:
    return "wrong", [(say(what), say(f"printed {printed}, true {true}"))]


def _shown(value: Any, texts: Sequence[str]) -> Any:
    """Beside decimals, a true value that is no short decimal shows its digits."""
    entry = as_entry(value)
    if (
        expr.names(entry)
        or not any("." in text for text in texts)
        or (isinstance(entry, fmpq) and (entry * 10**6).q == 1)
    ):
        return entry
    return Digits(entry, extra=2)


def listing(printed: Any, true: Sequence[Any], context: Context) -> Finding:
    texts = flat_list(printed)
    cells = [(f"entry {k}", text, value) for k, (text, value) in enumerate(zip(texts, true), 1)]
    verdict, differences = (
        _entrywise(cells, context) if len(texts) == len(true) else miscounted("length", str(len(texts)), str(len(true)))
    )
    return Finding(verdict, list(true), list(map(as_printed, texts)), [_shown(x, texts) for x in true], differences)


def matrix(printed: Any, true: Any, context: Context) -> Finding:
    texts, rows = cells_of(printed, "printed"), true.dense() if isinstance(true, Matrix) else true
    if rows is None:
        return Finding(
            "wrong",
            None,
            [list(map(as_printed, row)) for row in texts],
            "no such matrix: a division by zero comes first",
        )
    if len(texts) == 1 and len(rows[0]) == 1 and isinstance(printed, list) and not isinstance(printed[0], list):
        texts = [[text] for text in texts[0]]  # a flat list stands for a column
    sizes = [f"{len(table)}×{len(table[0])}" for table in (texts, rows)]
    cells = [
        (f"entry ({i},{j})", text, x)
        for i, pair in enumerate(zip(texts, rows), 1)
        for j, (text, x) in enumerate(zip(*pair), 1)
    ]
    verdict, differences = _entrywise(cells, context) if sizes[0] == sizes[1] else miscounted("size", *sizes)
    flat = [text for row in texts for text in row]
    return Finding(
        verdict,
        rows,
        [list(map(as_printed, row)) for row in texts],
        [[_shown(x, flat) for x in row] for row in rows],
        differences,
    )


def _interval_texts(printed: Any) -> list[tuple[str, str, str, str]]:
    """Each piece as its opening bracket, its two ends and its closing bracket."""
    if isinstance(printed, list) and len(printed) == 2:
        printed = "[{}, {}]".format(*flat_list(printed))
    if not isinstance(printed, str):
        raise InputError('printed must be an interval in quotes, such as "[0, 1/2)"')
    found = []
    for piece in [] if printed.strip() in ("∅", "{}", "empty") else re.split(r"∪|\\cup|(?<=[\[\])}]) *+[Uu]", printed):
        piece = re.sub(r"^\s*\{([^,]+)\}\s*$", r"[\1, \1]", piece)
        if not (match := re.fullmatch(r"\s*([\[(\]])([^,]+),([^,]+)([\])\[])\s*", piece)):
            raise InputError('printed must be an interval such as "[0, 1/2)", or several joined by ∪')
        # A bracket that is turned outward leaves its end out.
        found.append((match[1].replace("]", "("), match[2].strip(), match[3].strip(), match[4].replace("[", ")")))
    return found


def _in_order(pieces: list[tuple[str, str, str, str]], context: Context) -> list[tuple[str, str, str, str]]:
    """The pieces from left to right, with those that touch made one."""
    ends = {text: real_number(text, context.values).value for piece in pieces for text in piece[1:3]}
    if len(pieces) < 2 or expr.names(*ends.values()):
        return pieces
    first, *rest = sorted(pieces, key=lambda piece: (reals.in_order(ends[piece[1]]), piece[0] == "("))
    found = [first]
    for piece in rest:
        if reals.compare(ends[found[-1][2]], ends[piece[1]]) == 0 and (found[-1][3] == "]" or piece[0] == "["):
            found[-1] = (*found[-1][:2], *piece[2:])
        else:
            found.append(piece)
    return found


def intervals(printed: Any, true: Sequence[Interval], context: Context) -> Finding:
    pieces, cells, brackets = _interval_texts(printed), [], []
    if len(merged := _in_order(pieces, context)) == len(true) or len(pieces) != len(true):
        pieces = merged
    for k, ((left, low, high, right), piece) in enumerate(zip(pieces, true), 1):
        of = f" of piece {k}" * (len(true) > 1)
        cells += [("lower end" + of, low, piece.lower), ("upper end" + of, high, piece.upper)]
        for side, closed, should in (
            ("lower", left == "[", piece.lower_closed),
            ("upper", right == "]", piece.upper_closed),
        ):
            if closed != should:
                brackets.append(
                    (
                        say(f"{side} bracket{of}"),
                        say(f"the end {'belongs' if should else 'does not belong'} to the set (wrong)"),
                    )
                )
    verdict, differences = (
        _entrywise(cells, context)
        if len(pieces) == len(true)
        else miscounted("pieces", str(len(pieces)), str(len(true)))
    )
    typed = [show(f"{left}{{}}, {{}}{right}", as_printed(low), as_printed(high)) for left, low, high, right in pieces]
    texts = [text for piece in pieces for text in piece[1:3]]
    ends = [
        show(p.bracketed("{}", "{}"), *(x if reals.is_infinite(x) else _shown(x, texts) for x in (p.lower, p.upper)))
        for p in true
    ]
    shown = [show(" ∪ ".join(["{}"] * len(parts)), *parts) if parts else union([]) for parts in (typed, ends)]
    return Finding("wrong" if brackets else verdict, list(true), shown[0], shown[1], differences + brackets)


def bounds(printed: Any, true: Sequence[Entry], context: Context) -> Finding:
    found = intervals(printed, [Interval(true[0], true[1], True, True)], context)
    return Finding(found.verdict, list(true), found.printed, found.true, found.differences)
