"""Matrix Market files, parsed as text so that each decimal stays exact, and kept sparse."""

import re

import numpy as np

from exactpos.errors import InputError
from exactpos.exact.matrices.matrix import Indices, Matrix
from exactpos.readers.entries import check_shape, from_texts
from exactpos.readers.factors import scaled
from exactpos.readers.messages import place, quoted
from exactpos.readers.tables import numerals
from exactpos.words import counted

BANNER = re.compile(r"\s*+%%?MatrixMarket", re.IGNORECASE)
_HEADER = re.compile(
    r"%%?matrixmarket matrix (coordinate|array) (real|double|integer|pattern|complex)"
    r" (general|symmetric|skew-symmetric|hermitian)"
)


def _indices(texts: list[str], size: int, kind: str) -> Indices:
    digits = "".join(texts)
    if not texts or (digits.isascii() and digits.isdigit() and max(map(len, texts)) < 10):
        indices = np.fromiter(map(int, texts), np.intp, len(texts)) - 1
        if np.all((indices >= 0) & (indices < size)):
            return indices
    k = next(k for k, text in enumerate(texts) if not (re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= size))
    raise InputError(f"entry {k + 1} is in {kind} {quoted(texts[k])}, but {kind}s count from 1 to {size}")


def _words(body: str, count: int, each: int) -> list[str]:
    """The words after the size line, which should be `count` lines of `each`."""
    lines = [line for line in map(str.strip, body.split("\n")) if line and line[0] != "%"]
    if set(map(len, map(str.split, lines))) - {each}:
        odd = next(line for line in lines if len(line.split()) != each)
        raise InputError(f"the line {quoted(odd)} should hold {counted(each, 'value')}")
    if len(lines) != count:
        raise InputError(f"the size line calls for {counted(count, 'entry', 'entries')}, but there are {len(lines):,}")
    return " ".join(lines).split()


def read_market(text: str, key: str, notes: list[str]) -> Matrix:
    banner, _, rest = text.lstrip().partition("\n")
    if not (header := _HEADER.fullmatch(" ".join(banner.lower().split()))):
        raise InputError('the first line should be like "%%MatrixMarket matrix coordinate real general"')
    layout, field, symmetry = header.groups()
    if field == "complex" or (layout, field) == ("array", "pattern"):
        raise InputError(f"its entries are declared {field}, and only real ones can be read")
    size_line = re.search(r"(?m)^[ \t]*+[^%\s].*+", rest)
    sizes = size_line[0].split() if size_line else []
    wanted = ["rows", "columns", "entries"] if layout == "coordinate" else ["rows", "columns"]
    if not size_line or len(sizes) != len(wanted) or not all(re.fullmatch("[0-9]{1,18}", size) for size in sizes):
        raise InputError(f"the line after the comments should give the numbers of {', '.join(wanted)}")
    rows, columns, body = int(sizes[0]), int(sizes[1]), rest[size_line.end() :]
    check_shape(key, rows, columns, int(sizes[2]) if layout == "coordinate" else rows * columns)
    mirrored, skew = symmetry != "general", symmetry == "skew-symmetric"
    if mirrored and rows != columns:
        raise InputError(f"it is declared {symmetry}, but is {rows}×{columns}")

    if layout == "coordinate":
        each = 2 if field == "pattern" else 3
        words = _words(body, int(sizes[2]), each)
        row, col = _indices(words[::each], rows, "row"), _indices(words[1::each], columns, "column")
        texts = words[2::3] if each == 3 else ["1"] * len(row)
        if each == 2:
            notes.append("a pattern, whose entries are read as 1")
    else:  # column by column, and of a symmetric matrix the lower triangle
        texts = _words(body, rows * (rows + 1 - 2 * skew) // 2 if mirrored else rows * columns, 1)
        col, row = np.triu_indices(rows, int(skew)) if mirrored else np.divmod(np.arange(len(texts)), rows)
    if not numerals.are_plain([texts], " "):
        texts = [numerals.with_fortran_exponent(text) for text in texts]
        if odd := next(filter(numerals.RUN_TOGETHER.fullmatch, texts), None):
            raise InputError(f"{quoted(odd)} is not one number")
    if mirrored:
        off = np.flatnonzero(row != col)
        if skew and len(off) < len(row):
            raise InputError("it is declared skew-symmetric, but has an entry on the diagonal")
        images = [texts[k] for k in off.tolist()]
        texts += scaled([images], "-", key)[0] if skew else images
        row, col = np.concatenate((row, col[off])), np.concatenate((col, row[off]))
        notes.append(f"{symmetry} storage: one triangle mirrored")

    order = np.argsort(row * columns + col, kind="stable")
    row, col = row[order], col[order]
    if (twice := np.flatnonzero((np.diff(row) == 0) & (np.diff(col) == 0))).size:
        hint = f"; a {symmetry} file lists one triangle only" if mirrored else ""
        raise InputError(f"the entry is given twice{hint}").at(place(key, row[twice[0]], col[twice[0]]))
    return from_texts(key, (rows, columns), row, col, [texts[k] for k in order.tolist()])
