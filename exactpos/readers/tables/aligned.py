"""A square table as R prints it: in blocks of columns, each label ending where its numbers do, spaces and all."""

import itertools
import re

from exactpos.readers.entries import Cells
from exactpos.readers.tables.numerals import is_number


def _block(header: str, body: list[str], has_corner: bool) -> Cells | None:
    if not body or any(len(line) != len(header) for line in body):
        return None
    corner = len(header.split()[0]) if has_corner else 0
    words = [{word.end(): word for word in re.finditer(r"\S++", line)} for line in (header, *body)]
    ends = [end for end in words[0] if end > corner and all(end in own and is_number(own[end][0]) for own in words[1:])]
    if not ends or ends[-1] != len(header):
        return None
    margin = max(corner, *(len(line[: own[ends[0]].start()].rstrip()) for line, own in zip(body, words[1:])))
    if header[corner : margin + 1].strip():
        return None
    rows = [[line[a:b].strip() for a, b in itertools.pairwise([0, margin, *ends])] for line in (header, *body)]
    return [["", *rows[0][1:]], *rows[1:]] if all(map(is_number, rows[1][1:])) and rows[1][0] else None


def square_table(lines: list[str]) -> Cells | None:
    """The header and the rows, if the lines are such a print. Named dimensions add a line above each block."""
    lines = [line.rstrip() for line in lines]
    if len(lines) < 3 or not re.match(r" ++[^\W\d]", lines[0]):
        return None
    named = int(len(lines[0]) != len(lines[1]))
    for height in (own for own in range(3 + named, len(lines) + 1) if len(lines) % own == 0):
        table: Cells = []
        for start in range(named, len(lines), height):
            block = _block(lines[start], lines[start + 1 : start + height - named], bool(named))
            if not block or (table and [row[0] for row in block] != [row[0] for row in table]):
                break
            table = [row + more[1:] for row, more in zip(table, block)] if table else block
        else:
            return table if len(table) == len(table[0]) else None
    return None
