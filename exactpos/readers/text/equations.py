"""Equations as they are typed, or pasted from a paper."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from exactpos.errors import InputError, located
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry
from exactpos.models import Time
from exactpos.readers.equations import expanded, formula_of, name_of
from exactpos.readers.messages import quoted
from exactpos.readers.problem import Problem
from exactpos.readers.text.latex import uncommented
from exactpos.readers.text.latex_entries import SPACING, converted

_NAME = r"(?P<name>[^\W\d]\w*+)"
_LETTER = r"(?P<name>(?:\\[A-Za-z]++|[A-Za-z])(?: ?_ ?(?:\{(?:[^{}]|\{[^{}]*+\})*+\}|\\[A-Za-z]++|\w))?)"
_OF_T = r"(?: *+\( *+t *+\))?"
_NEXT = r"(?P<index>[kntj]) *+\+ *+1"
_PLAIN = (
    (Time.CONTINUOUS, rf"{_NAME} *+['′’]{_OF_T}"),
    (Time.CONTINUOUS, rf"d *+{_NAME}{_OF_T} *+/ *+dt"),
    (Time.DISCRETE, rf"{_NAME} *+[(\[] *+{_NEXT} *+[)\]]"),
    (None, rf"{_NAME}(?: *+\( *+[knt] *+\))?"),
)
_LATEX = (
    (Time.CONTINUOUS, rf"\\[dt]?frac *+\{{ *+d *+{_LETTER}{_OF_T} *+\}} *+\{{ *+d *+t *+\}}{_OF_T}"),
    (Time.CONTINUOUS, rf"\\[dt]?frac *+\{{ *+d *+\}} *+\{{ *+d *+t *+\}} *+{_LETTER}{_OF_T}"),
    (Time.CONTINUOUS, rf"\\dot *+{_LETTER}{_OF_T}"),
    (Time.CONTINUOUS, rf"{_LETTER} *+(?:'|\^ *+\{{? *+\\prime *+\}}?){_OF_T}"),
    (Time.DISCRETE, rf"{_LETTER} *+\( *+{_NEXT} *+\)"),
    (Time.DISCRETE, rf"(?P<name>\\?[A-Za-z]++)_\{{ *+{_NEXT} *+\}}"),
    (None, rf"{_LETTER}(?: *+\( *+[knt] *+\))?"),
)
_DISPLAY = re.compile(
    r"\\begin *\{(align|alignat|flalign|eqnarray|equation|gather|multline|aligned|cases|array)(\*?)\}"
    r"(.*?)\\end *\{\1\2\}"
    r"|(?<!\\)\\\[(.*?)\\\]|\$\$(.*?)\$\$",
    re.DOTALL,
)
_LAYOUT = re.compile(
    r"\\(?:begin|end) *\{\w++\*?\}(?:\{[\w|@ ]*+\})?|\\(?:label|tag) *\{[^{}]*+\}"
    r"|\\left *\\\{(?=\s*\\begin)|\\right *\.|&"
)
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]]{0,20}\])?|\\q?quad(?![a-z])|,(?![^{}]*+\})(?<!\\,)")
_UPRIGHT_D = re.compile(r"\\(?:mathrm|text|operatorname) *\{ *d(t?) *\}|\{ *\\rm +d *\}")


class _Statement(NamedTuple):
    """An equation, or without a `time` a definition. `clock` is the letter that counts time."""

    time: Time | None
    name: str
    clock: str
    right: str


def _statement(text: str, is_latex: bool) -> _Statement | None:
    left, equals, right = text.partition("=")
    left = left.strip().removesuffix(":").strip()
    if is_latex:
        left = re.sub(r"\\dot *+\{ *+((?:[^{}]|\{[^{}]*+\})++)\}", r"\\dot \1", _UPRIGHT_D.sub(r"d\1 ", left))
    for time, pattern in (_LATEX if is_latex else _PLAIN) if equals and len(left) < 200 else ():
        if match := re.fullmatch(pattern, left):
            name = match["name"]
            return _Statement(time, name, match.groupdict().get("index", "t"), right.strip().rstrip(".,; "))
    return None


def _continued(rows: Sequence[str]) -> list[str]:
    """A row that starts with a sign, or follows one, goes on with the row before."""
    found: list[str] = []
    for row in filter(None, map(str.strip, rows)):
        if found and "=" not in row and (row[0] in "+-−" or found[-1][-1] in "+-−*/=("):
            found[-1] += " " + row
        else:
            found.append(row)
    return found


def _plain_rows(text: str) -> list[str]:
    return _continued(re.split(r"[;\n]", re.sub(r"(?m)#.*|^\s*+%.*", "", text)))


def _latex_rows(text: str) -> Iterator[list[str]]:
    """The rows of each display."""
    for display in ["".join(filter(None, match.groups()[2:])) for match in _DISPLAY.finditer(text)] or [text]:
        rows = _ROW_END.split(_LAYOUT.sub(" ", display))
        yield _continued([" ".join(SPACING.sub(" ", row).split()).strip("$. ") for row in rows])


def is_equations(text: str) -> bool:
    """Whether some row gives a derivative or a next value, and there is no matrix."""
    if "=" not in text or len(text) > 1_000_000 or re.search(r"= *+[\[{]|matrix\*?\}", text):
        return False
    is_latex = "\\" in text
    rows = [row for own in _latex_rows(uncommented(text)) for row in own] if is_latex else _plain_rows(text)
    return any((own := _statement(row, is_latex)) and own.time for row in rows)


def _formula(right: str, known: Mapping[str, object], first: _Statement, is_latex: bool) -> Entry:
    """The right side, in which x(t), x[k] and x_k stand for a state or a definition x."""
    time, index = first.time, first.clock

    def bare(match: re.Match[str]) -> str:
        name = converted(match["name"]) if is_latex else match["name"]
        argument = match["argument"].replace(" ", "")
        if argument == index and name in known:
            return match["name"] + " "
        if argument == index or re.match(rf"{index}[-+]", argument):
            raise InputError(f"{quoted(match[0])} is a delayed value or a given function of time, which is not read")
        return match[0]

    letter = rf"(?!\\(?:exp|sin|cos|sqrt|frac)){_LETTER}" if is_latex else _NAME
    right = re.sub(rf"{letter} *+[(\[](?P<argument>[^()\[\]]{{1,30}})[)\]]", bare, right)
    entry = formula_of(converted(right) if is_latex else right)
    indexed = {expr.name(f"{name}_{index}"): expr.name(name) for name in known if f"{name}_{index}" not in known}
    if index in expr.names(entry) and index not in known:
        raise InputError(f"it depends on the time {index}; if that is a parameter, rename it")
    return expr.substitute(entry, indexed) if is_latex and time is Time.DISCRETE else entry


def _statements(text: str, notes: list[str]) -> Iterator[_Statement]:
    is_latex = "\\" in text
    for rows in _latex_rows(text) if is_latex else [_plain_rows(text)]:
        found = [_statement(row, is_latex) for row in rows]
        for row, own in zip(rows, found):
            if own:
                yield own._replace(name=name_of(converted(own.name) if is_latex else own.name))
            elif re.match(r"[\w\\{} ]++\( *+0 *+\) *+[=>≥\\]", row):
                notes.append("initial values ignored")
            elif any(other and other.time for other in found):
                raise InputError(f"{quoted(row)} is neither an equation such as S' = … nor a definition such as N = …")
    for inline in re.findall(r"\$([^$]++)\$", _DISPLAY.sub("", text)) if _DISPLAY.search(text) else ():
        if (own := _statement(inline, True)) and not own.time:
            yield own._replace(name=converted(own.name), clock="")


def problem_of(text: str, notes: list[str]) -> Problem:
    is_latex = "\\" in text
    statements = list(_statements(uncommented(text) if is_latex else text, notes))
    equations = [own for own in statements if own.time]
    if len({(own.time, own.clock) for own in equations}) > 1:
        raise InputError("the equations do not all have the same time")
    states = [own.name for own in equations]
    # Prose may say of a state that it is 0 somewhere, which is no definition.
    statements = [own for own in statements if own.clock or own.name not in states]
    known = {own.name: [other for other in statements if other.name == own.name] for own in statements}

    displayed = {own.name for own in statements if own.clock}

    def definition(name: str) -> Entry | None:
        with located(name):
            read = [(own, _formula(own.right, known, equations[0], is_latex)) for own in known.get(name, ())]
            # In prose, an equation between parameters may be a case, as in "if α = 0". One with a state defines.
            if len(found := {entry for own, entry in read if own.clock or expr.names(entry) & displayed}) > 1:
                raise InputError(
                    "it is given twice" + ("; write an initial value as x(0) = …" if name in states else "")
                )
        return next(iter(found), None)

    sides = {state: side for state in states if (side := definition(state)) is not None}
    return Problem({}, "equations", equations[0].time, equations=expanded(sides, definition, notes))
