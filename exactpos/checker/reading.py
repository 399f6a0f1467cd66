"""The ways in which a certificate fails, its limits, and cautious access to its JSON."""

import json
import os
from collections.abc import Iterator
from typing import Any, TypeAlias, TypeVar

FILE_BYTES = 1 << 30
STATES = 2_000_000
PARAMETERS = 1_000
DIGITS = 1_000_000
NESTING = 150
EXPONENT = 10_000
ROOT_ORDER = 100
DEGREE = 32_767

EXP_ARGUMENT = 1_000_000
ANGLE_DIGITS = 100
PRECISION_BITS = 4_096
SECONDS = 20
SECONDS_PER_MEGABYTE = 5
MEGABYTES = 750
MEGABYTES_PER_MEGABYTE = 100

# A part of a certificate. Nothing is known of its type until `typed` or `get` has seen it.
Json: TypeAlias = Any

_T = TypeVar("_T")
_KINDS = {dict: "an object", list: "a list", str: "a string", int: "a whole number", bool: "true or false"}


class Unreadable(Exception):
    """This is no certificate of a known version, or it is past a limit, so nothing can be said of its proof."""


class Rejected(Exception):
    """The proof does not prove the claim."""


class Imprecise(Rejected):
    """Enclosures of irrational numbers were too wide to settle a sign."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def typed(value: Json, kind: type[_T], what: str) -> _T:
    if type(value) is not kind:
        raise Rejected(f"{what} must be {_KINDS[kind]}")
    return value


def get(table: Json, key: str, kind: type[_T]) -> _T:
    return typed(typed(table, dict, f'what holds "{key}"').get(key), kind, f'"{key}"')


def index(value: Json, size: int) -> int:
    """A row or column counted from 1, as counted from 0."""
    need(1 <= typed(value, int, "a row or column") <= size, "a row or column is out of range")
    return int(value) - 1


def only(table: Json, *keys: str) -> None:
    """Refuse what would be claimed without being checked."""
    allowed = set(keys)
    for key in table:
        need(key in allowed, f"the key {str(key)[:40]!a} does not belong here")


def texts_in(value: Json, depth: int = 0) -> Iterator[str]:
    """Every string in some JSON, but for keys and the whole numbers of a compact matrix."""
    if depth > NESTING:
        raise Unreadable(f"it is nested more than {NESTING} deep")
    if isinstance(value, dict):
        value = [item for key, item in value.items() if key not in ("numerators", "places")]
    for item in value:
        if isinstance(item, str):
            yield item
        elif isinstance(item, dict | list):
            yield from texts_in(item, depth + 1)


def _unique(pairs: list[tuple[str, Json]]) -> Json:
    if len(table := dict(pairs)) < len(pairs):
        raise ValueError("a key occurs twice")
    return table


def _no_float(text: str) -> None:
    raise ValueError(f"{text[:20]} is a float, and exact values are strings")


def _text_of(path: str) -> str:
    with open(path, "rb") as file:
        data, size = bytearray(), os.fstat(file.fileno()).st_size  # A pipe shows its size only by being read.
        while max(size, len(data)) <= FILE_BYTES:
            if not (chunk := file.read(1 << 20)):
                return data.decode("utf-8-sig")
            if 0 in chunk:
                raise ValueError("it is not text in UTF-8")
            data += chunk
    raise Unreadable(f"it is larger than {FILE_BYTES:,} bytes")


def read(path: str) -> str:
    try:
        return _text_of(path)
    except OSError as error:
        raise Unreadable(f"it cannot be read: {error.strerror}") from None
    except MemoryError:
        raise Unreadable("it needs more memory than there is") from None
    except ValueError as error:
        raise Unreadable(f"it is not a certificate's JSON: {error}") from None


def parsed(text: str) -> Json:
    try:
        return json.loads(text, object_pairs_hook=_unique, parse_float=_no_float, parse_constant=_no_float)
    except RecursionError:
        raise Unreadable(f"it is nested more than {NESTING} deep") from None
    except ValueError as error:
        raise Unreadable(f"it is not a certificate's JSON: {error}") from None
