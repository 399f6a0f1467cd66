"""A scalar factor in front of a matrix."""

import re

from flint import fmpq

from exactpos import limits
from exactpos.errors import InputError, located
from exactpos.exact.expressions.expr import Entry
from exactpos.exact.expressions.parser import parse
from exactpos.readers.entries import Cells, plain, shifted


def negated(number: str) -> str:
    return number[1:] if number[0] == "-" else "-" + number.lstrip("+")


def power_of_ten(value: Entry) -> int | None:
    """The k for which the value is 10^k, if there is one."""
    if not isinstance(value, fmpq) or value <= 0 or min(value.p, value.q) != 1:
        return None
    places = len(str(value.p)) - len(str(value.q))
    return places if fmpq(10) ** places == value else None


def is_product(text: str) -> bool:
    """Whether no sum is left outside parentheses, so that the text scales a matrix entry by entry."""
    depth = 0
    for match in re.finditer(r"(?<![\w.])[\d.]++[eE][+-]|[*/^·⋅×]\s*+[+-]|^\s*+[+-]|[-–+()]", text):
        depth += (match[0] == "(") - (match[0] == ")")
        if depth < 0 or (not depth and match[0] in "+-–" and match.start()):
            return False
    return not depth


def scaled(cells: Cells, factor: str, key: str) -> Cells:
    """Each cell times a factor. A power of ten only moves the exponent, which keeps the digits as written."""
    if factor in ("", "+"):
        return cells
    factor = "-1" if factor == "-" else factor
    with located(f"{key}, the factor"):
        value = parse(factor)
    is_negative = isinstance(value, fmpq) and value < 0
    places = power_of_ten(-value if isinstance(value, fmpq) and is_negative else value)
    if len(factor) * len(cells) * len(cells[0]) > limits.ENTRIES:
        raise InputError(f"{key}: the factor is too long for a matrix of this size")

    def times(cell: str) -> str:
        if places is not None and (number := shifted(cell, places)):
            return negated(number) if is_negative else number
        return cell if cell in ("0", "") else f"({factor})*({cell})"

    return [[times(plain(cell)) for cell in row] for row in cells]
