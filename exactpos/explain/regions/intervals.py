"""Sets of numbers, as intervals and as inequalities."""

from collections.abc import Sequence

from flint import fmpq

from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry, Expr
from exactpos.exact.numbers.intervals import Interval, inward
from exactpos.exact.numbers.reals import is_infinite
from exactpos.typeset.steps import Formula, Value, joined, show
from exactpos.typeset.values import Digits, Rounded

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_LONGEST_END = 12  # nodes of a number that the working shows exactly


def union(pieces: Sequence[Interval | Formula]) -> Formula:
    return joined(" ∪ ", pieces) if pieces else show("∅")


def _is_decimal(end: Entry, digits: int) -> bool:
    return is_infinite(end) or (isinstance(end, fmpq) and (end * 10**digits).q == 1)


def in_places(digits: int) -> str:
    return f"{_NUMBERS[digits] if digits < len(_NUMBERS) else digits} {'place' if digits == 1 else 'places'}"


def rounded_inward(pieces: Sequence[Interval], digits: int) -> Formula | None:
    """None where it would only repeat the exact ends."""
    parts, repeats = list[Interval | Formula](), True
    for piece in pieces:
        if ends := inward(piece, digits):
            texts = [show(end.replace("oo", "∞")) if "oo" in end else end for end in ends]
            parts.append(show(piece.bracketed("{}", "{}"), *texts))
            repeats &= _is_decimal(piece.lower, digits) and _is_decimal(piece.upper, digits)
        else:
            parts.append(piece)
    return None if repeats else union(parts)


def short_end(end: Entry) -> Value:
    return Digits(end) if not expr.names(end) and expr.size(end) > _LONGEST_END else end


def _needs_decimal(end: Entry) -> bool:
    """An algebraic number has its decimal where it is defined."""
    return not _is_decimal(end, 6) and short_end(end) is end and not (isinstance(end, Expr) and end.op == "root")


def short_value(value: Entry) -> Formula:
    """A number that is not an end, with its decimal."""
    if isinstance(value, Expr) and any(node.op == "root" for node in expr.nodes(value)):
        return show("{}", Digits(value))
    return show("{} ≈ {}", value, Rounded(value)) if _needs_decimal(value) else show("{}", short_end(value))


def _inequality(piece: Interval, x: Entry, is_working: bool) -> Formula:
    lower, upper = (short_end(end) if is_working else end for end in (piece.lower, piece.upper))
    below, above = "≤" if piece.lower_closed else "<", "≤" if piece.upper_closed else "<"
    if piece.is_point:
        return show("{} = {}", x, lower)
    if is_infinite(piece.lower) and not is_infinite(piece.upper):
        return show(f"{{}} {above} {{}}", x, upper)
    if is_infinite(piece.upper) and not is_infinite(piece.lower):
        return show(f"{{}} {'≥' if piece.lower_closed else '>'} {{}}", x, lower)
    return show(f"{{}} {below} {{}} {above} {{}}", lower, x, upper)


def inequalities(pieces: Sequence[Interval], x: Entry, *, is_working: bool = False) -> Formula:
    """A set that is not empty. In the working, long ends show their digits, and a single end gets its decimal."""
    ends = {end for piece in pieces for end in (piece.lower, piece.upper) if not is_infinite(end)}
    if len(pieces) == 2 and len(ends) == 1 and is_infinite(pieces[0].lower) and is_infinite(pieces[1].upper):
        return show("{} ≠ {}", x, *ends)
    parts: list[Value] = [_inequality(pieces[0], x, is_working)]
    for piece in pieces[1:]:
        parts += [" or ", _inequality(piece, x, is_working)]
    if is_working and len(ends) == 1 and _needs_decimal(end := ends.pop()):
        parts.append(show(" ≈ {}", Rounded(end)))
    return joined("", parts)
