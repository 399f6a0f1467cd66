"""Statements as one display: side by side, or aligned, and broken at relations and sums where they are too wide."""

import re
from collections.abc import Sequence

from exactpos.typeset.widths import width

_GAP, _INDENT = 20, 15
_TOKEN = re.compile(
    r"\\begin\b|\\end\b|\\left\b[(\[|]?|\\right\b[)\]|]?|\\[{}]|[{}()\[\]]|\\iff\b|\\text\{ (?:or|and) \}"
    r"|(?<= )(?:[=<>+-]|\\(?:le|ge|ne|approx|in|gets|cup))(?= )|(?<=, )"
)
_EQUIVALENCE, _CONJUNCTION, _RELATION, _SUM, _COMMA = range(5)
_LAST_RESORT = 99
_RANKS = {r"\iff": _EQUIVALENCE, "+": _SUM, "-": _SUM, r"\cup": _CONJUNCTION, "": _COMMA}


def _breaks(tex: str) -> list[tuple[int, int]]:
    """Where a line may break, each place with its rank. Places within parentheses come last."""
    found, boxes, brackets = [], 0, 0
    for match in _TOKEN.finditer(tex):
        token = match[0]
        if token == r"\begin" and not boxes and tex[: match.start()].endswith(("} ", ") ")):
            found.append((match.start(), _LAST_RESORT))  # between a function and the matrix that it scales
        if token == "{" or token.startswith((r"\begin", r"\left")):
            boxes += 1
        elif token == "}" or token.startswith((r"\end", r"\right")):
            boxes -= 1
        elif token in ("(", "[", ")", "]", r"\{", r"\}"):
            brackets += 1 if token in ("(", "[", r"\{") else -1
        elif not boxes and match.start():
            rank = _CONJUNCTION if token.startswith(r"\text") else _RANKS.get(token, _RELATION)
            found.append((match.start(), (_SUM + 2 if brackets and rank == _SUM else rank) + 5 * brackets))
    return found


def _lines(tex: str, room: float, rest: float) -> list[str]:
    """The first line has `room`, and the others `rest`. Each is filled to the last break of the best rank."""
    lines, start, places = [], 0, _breaks(tex)
    while width(tex[start:]) > room and (ahead := [(at, rank) for at, rank in places if at > start]):
        fitting = []
        for at, rank in ahead:
            if width(tex[start:at]) > room:
                break
            fitting.append((at, rank))
        # A line that would stay nearly empty is worse than a break at a sum.
        fitting = [(at, rank) for at, rank in fitting if rank < _LAST_RESORT] or fitting
        full = [(at, rank) for at, rank in fitting if width(tex[start:at]) > room / 4 or rank < _RELATION]
        stop = min(full or fitting or ahead[:1], key=lambda place: (place[1], -place[0]))[0]
        lines.append(tex[start:stop].strip())
        start, room = stop, rest
    return [*lines, tex[start:].strip()]


def broken(tex: str, room: float) -> list[str]:
    """One statement's lines, of which all but the first are indented."""
    first, *rest = _lines(tex, room, room - _INDENT)
    return [first, *(rf"\quad {{}}{part}" for part in rest)]


def _sides(tex: str) -> tuple[str, str]:
    """Before and from the sign at which statements are aligned."""
    places = [place for place in _breaks(tex) if place[1] in (_EQUIVALENCE, _RELATION)]
    at = min(places, key=lambda place: (place[1], place[0]))[0] if places else 0
    return tex[:at].strip(), tex[at:]


def _indented(line: str) -> str:
    return line if line.startswith(("=", r"\approx", r"\iff")) else rf"\quad {{}}{line}"


def _aligned(statements: Sequence[str], line: float) -> list[str]:
    sides = list(map(_sides, statements))
    room = line - max(width(left) for left, _ in sides)
    rows = [(left, _lines(right, room, room - _INDENT)) for left, right in sides]
    aligned = [pair for left, (first, *rest) in rows for pair in [(left, first), *(("", _indented(x)) for x in rest)]]
    has_room = len(aligned) == len(rows) or room > line / 2
    if has_room and all(left for left, _ in sides) and all(width(part) <= room for _, part in aligned):
        return [f"{left} &{part}".strip() for left, part in aligned]
    return [f"&{row}" for tex in statements for row in broken(tex, line)]


def _packed(statements: Sequence[str], line: float) -> list[str]:
    rows = [statements[0]]
    for tex in statements[1:]:
        if width(rows[-1]) + _GAP + width(tex) <= line:
            rows[-1] += rf" \qquad {tex}"
        else:
            rows.append(tex)
    return rows


def rows_of(statements: Sequence[str], line: float, stacked: bool) -> tuple[str, list[str]]:
    """The rows of a display, and whether they are to be set by `gather` or `align`."""
    if max(map(width, statements)) <= line:
        rows = _packed(statements, line)
        if len(statements) == 1 or (not stacked and (len(rows) < len(statements) or r"\begin" in rows[0])):
            return "gather", rows
    return "align", _aligned(statements, line)
