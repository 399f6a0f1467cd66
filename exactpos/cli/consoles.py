"""What a console shows for a character that its encoding lacks."""

import codecs
import io
import sys
import unicodedata

_PLAIN = {
    "≥": ">=", "≤": "<=", "≠": "!=", "≈": "~=", "∈": "in", "∪": "U", "⇔": "<=>", "←": "<-", "∅": "{}", "∞": "oo",
    "×": "x", "·": "*", "±": "+/-", "−": "-", "–": "-", "…": "...", "ᵀ": "^T", "⁻": "^-", "¹": "1", "²": "^2",
    "³": "^3", "ẋ": "x'", "∫": "integral", "Σ": "sum", "√": "sqrt", "\u0304": "bar", "│": "|", "├": "+", "└": "`",
    "→": "->", "─": "-", **dict.fromkeys("⎧⎪⎩", "{"),
    **dict.fromkeys("⎡⎢⎣", "["), **dict.fromkeys("⎤⎥⎦", "]"),
}  # fmt: skip


def _plain(character: str) -> str:
    if character in _PLAIN:
        return _PLAIN[character]
    name = unicodedata.name(character, "").split()
    if name[:1] == ["GREEK"] and len(name) == 4:
        word = name[3].replace("LAMDA", "LAMBDA")
        return word.capitalize() if name[1] == "CAPITAL" else word.lower()
    letters = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return letters if letters.isalnum() else ascii(character)[1:-1]


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_plain, error.object[error.start : error.end])), error.end


def spell_out_missing_characters() -> None:
    codecs.register_error("exactpos-plain", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="exactpos-plain")
