"""Tables whose labels do not lie in one row above and one column to the left, brought into that form."""

import itertools
import re
from collections.abc import Sequence

from exactpos.readers.labels import same_names
from exactpos.readers.tables.delimited import Row
from exactpos.readers.tables.layouts import is_word
from exactpos.readers.tables.numerals import is_number

_REMARKS = re.compile(r"(?i)(?:remark|note|comment|source|description|reference|meaning|unit|bemerkung)(?:s|en)?")
_MOST_LEVELS = 4
_SAMPLED_CELLS = 50


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row.cells[:_SAMPLED_CELLS]))


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _joined(levels: Sequence[Sequence[str]]) -> list[str]:
    """A label from each level, where an empty cell repeats the one before it, as a merged cell does."""
    filled = [itertools.accumulate(level, lambda before, label: label or before, initial="") for level in levels]
    return [" ".join(parts) for parts in zip(*filled)][1:]


def _merged(above: list[Row], body: list[Row], left: int) -> list[Row] | None:
    """The table with one level of labels, if those above the body name what those at its left do."""
    width, headers = left + len(body), [row for row in above if len(row.cells) > left][-_MOST_LEVELS:]
    across = [[_cell(row, j) for j in range(left, width)] for row in headers]
    down = [[row.cells[j] for row in body] for j in range(left)]
    if len(headers) < 2 or any(is_number(cell) for row in headers for cell in row.cells[:left]):
        return None
    pairings = [(across[-left:], down, headers[-left:][0])] if 1 < left <= len(across) else []
    # One level may hold codes that both sides share, and the lines below it their names in words.
    for k, level in enumerate(across[:-1]):
        if all(is_word(cell) for line in across[k + 1 :] for cell in line):
            pairings += [([level], [side], headers[k]) for side in down]
    for columns, rows, first in pairings:
        if same_names(names := _joined(rows), header := _joined(columns)):
            titles = [row for row in above if row.line < first.line]
            lines = [Row(row.line, [name, *row.cells[left:]]) for name, row in zip(names, body)]
            return [*titles, Row(first.line, ["", *header]), *lines]
    return None


def with_one_level(rows: list[Row], notes: list[str]) -> list[Row]:
    """For a square table with several levels of labels, such as regions and their sectors."""
    end = next((k for k in range(len(rows), 0, -1) if len(rows[k - 1].cells) > 2), 0)
    width = len(rows[end - 1].cells)
    for left in range(1, min(_MOST_LEVELS + 1, width - 1)):
        start = end - (width - left)
        is_full = start >= 2 and all(len(row.cells) == width for row in rows[start:end])
        if is_full and (merged := _merged(rows[:start], rows[start:end], left)):
            notes.append("several lines of labels read as one")
            return merged + rows[end:]
    return rows


def without_last_column(rows: list[Row], is_square: bool, notes: list[str]) -> list[Row]:
    """A last column of remarks is dropped, and one of labels is moved to the front."""
    body = [row for row in rows if len(row.cells) > 1 and _has_numbers(row)]
    if (len(body) > 1 and body[0].cells[0] == "") or not body:
        body = body[1:]  # a header of numbers
    if not body:
        return rows
    header = next((row for row in reversed(rows) if row.line < body[0].line and len(row.cells) > 1), None)
    last = max(len(row.cells) for row in [*body, header or body[0]]) - 1
    column, title = [_cell(row, last) for row in body], _cell(header, last) if header else ""
    if any(map(is_number, column)) or min(len(row.cells) for row in body) < last:
        return rows
    own = {row.line for row in [*body, header or body[0]]}
    are_labels = bool(header and last == len(body) and same_names(header.cells[:last], column))
    # Words beside a full square of numbers cannot be entries, unless a header says that they stand under a state.
    are_words = is_square and all(is_word(cell) for cell in column if cell) and any(column)
    are_words = are_words and all(sum(map(is_number, row.cells)) == len(body) for row in body)
    is_remark = bool(_REMARKS.fullmatch(title))
    if not (are_labels or is_remark or (are_words and (not title or any(" " in cell for cell in column)))):
        return rows
    if are_labels or (last == len(body) and not header and all(column) and len(set(column)) == len(column)):
        notes.append("the last column holds the labels")
        return [
            Row(row.line, [_cell(row, last) if row is not header else "", *row.cells[:last]])
            if row.line in own
            else row
            for row in rows
        ]
    notes.append("the last column skipped, as remarks")
    return [Row(row.line, row.cells[:last]) if row.line in own else row for row in rows]
