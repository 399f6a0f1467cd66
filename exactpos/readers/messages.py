"""How a refusal names a place, and quotes what stood there."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from exactpos.errors import InputError
from exactpos.words import enumerated, printable

TRUNCATED = 'entries were left out ("..."); save the whole matrix to a file instead'


def quoted(text: str) -> str:
    return f'"{printable(text, 40)}"'


def listed(names: Iterable[str], most: int = 8) -> str:
    return enumerated([printable(name, 40) for name in names], most)


def taken_for_parameter(name: str, meaning: str) -> str:
    return f"{name} is a parameter here, and not {meaning}"


def place(key: str, row: int, column: int) -> str:
    """The name of an entry whose row and column count from 0."""
    return f"{key}, row {row + 1}, column {column + 1}"


@contextmanager
def damaged(kind: str) -> Iterator[None]:
    """Turn a library's failure on a binary file into a refusal. They raise errors of every type on damaged data."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"this is not {kind}, or it is damaged ({printable(str(error), 80)})") from None
