"""Matrix Market files, parsed as text so that each decimal stays exact, and kept sparse."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from exactpos.errors import InputError
from exactpos.exact.matrices.matrix import Indices, Matrix
from exactpos.readers.entries import check_shape, from_texts
from exactpos.readers.factors import scaled
from exactpos.readers.messages import place, quoted
from exactpos.readers.tables import numerals
from exactpos.words import counted

BANNER = re.compile(r"\s*+%%?MatrixMarket", re.IGNORECASE)
_PART = 1_000_000  # characters
_HEADER = re.compile(
    r"%%?matrixmarket matrix (coordinate|array) (real|double|integer|pattern|complex)"
    r" (general|symmetric|skew-symmetric|hermitian)"
)


def _indices(texts: list[str], size: int, kind: str, before: int) -> Indices:
    digits = "".join(texts)
    if not texts or (digits.isascii() and digits.isdigit() and max(map(len, texts)) < 10):
        indices = np.fromiter(map(int, texts), np.intp, len(texts)) - 1
        if np.all((indices >= 0) & (indices < size)):
            return indices
    k = next(k for k, text in enumerate(texts) if not (re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= size))
    raise InputError(f"entry {before + k + 1} is in {kind} {quoted(texts[k])}, but {kind}s count from 1 to {size}")


def _words(text: str, start: int, count: int, each: int) -> Iterator[list[str]]:
    """The words from `start` on, which should be `count` lines of `each`. They come in parts, to spare memory."""
    found = 0
    while start < len(text):
        stop = text.find("\n", start + _PART) + 1 or len(text)
        lines = [line for line in map(str.strip, text[start:stop].split("\n")) if line and line[0] != "%"]
        if set(map(len, map(str.split, lines))) - {each}:
            odd = next(line for line in lines if len(line.split()) != each)
            raise InputError(f"the line {quoted(odd)} should hold {counted(each, 'value')}")
        found, start = found + len(lines), stop
        yield " ".join(lines).split()
    if found != count:
        raise InputError(f"the size line calls for {counted(count, 'entry', 'entries')}, but there are {found:,}")


def _coordinates(parts: Iterator[list[str]], each: int, shape: tuple[int, int]) -> tuple[Indices, Indices, list[str]]:
    rows, columns, texts = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], list[str]()
    for words in parts:
        rows.append(_indices(words[::each], shape[0], "row", len(texts)))
        columns.append(_indices(words[1::each], shape[1], "column", len(texts)))
        texts += words[2::3] if each == 3 else ["1"] * len(rows[-1])
    return np.concatenate(rows), np.concatenate(columns), texts


def read_market(text: str, key: str, notes: list[str]) -> Matrix:
    text = text.lstrip()
    banner = text[: text.find("\n") + 1 or None]
    if not (header := _HEADER.fullmatch(" ".join(banner.lower().split()))):
        raise InputError('the first line should be like "%%MatrixMarket matrix coordinate real general"')
    layout, field, symmetry = header.groups()
    if field == "complex" or (layout, field) == ("array", "pattern"):
        raise InputError(f"its entries are declared {field}, and only real ones can be read")
    size_line = re.search(r"(?m)^[ \t]*+[^%\s].*+", text)
    sizes = size_line[0].split() if size_line else []
    wanted = ["rows", "columns", "entries"] if layout == "coordinate" else ["rows", "columns"]
    if not size_line or len(sizes) != len(wanted) or not all(re.fullmatch("[0-9]{1,18}", size) for size in sizes):
        raise InputError(f"the line after the comments should give the numbers of {', '.join(wanted)}")
    rows, columns, start = int(sizes[0]), int(sizes[1]), size_line.end()
    check_shape(key, rows, columns, int(sizes[2]) if layout == "coordinate" else rows * columns)
    mirrored, skew = symmetry != "general", symmetry == "skew-symmetric"
    if mirrored and rows != columns:
        raise InputError(f"it is declared {symmetry}, but is {rows}×{columns}")

    if layout == "coordinate":
        each = 2 if field == "pattern" else 3
        row, col, texts = _coordinates(_words(text, start, int(sizes[2]), each), each, (rows, columns))
        if each == 2:
            notes.append("a pattern, whose entries are read as 1")
    else:  # column by column, and of a symmetric matrix the lower triangle
        count = rows * (rows + 1 - 2 * skew) // 2 if mirrored else rows * columns
        texts = list(itertools.chain.from_iterable(_words(text, start, count, 1)))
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
    return from_texts(key, (rows, columns), row, col, np.array(texts, dtype=object)[order].tolist())
