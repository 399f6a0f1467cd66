"""What a plot shows of a result, in floats."""

import functools
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from flint import fmpq

from exactpos.errors import InputError
from exactpos.exact.algebra.roots import Polynomial
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import INFINITY, Entry, Expr
from exactpos.exact.expressions.relations import Relation
from exactpos.exact.matrices.matrix import Floats, Matrix
from exactpos.exact.numbers import reals
from exactpos.exact.numbers.intervals import Interval
from exactpos.explain.regions.family import PROPERTIES
from exactpos.regions.family import Family
from exactpos.regions.points import points
from exactpos.regions.readable import relation_of
from exactpos.regions.region import IntervalRegion, Region, conditions_of
from exactpos.spectra.spectrum import NumericSpectrum
from exactpos.typeset import escape, plots
from exactpos.typeset.terminal import inline
from exactpos.typeset.values import Digits

_LETTERS = {name: letter for letter, name in escape.GREEK.items()}
_MOST_STATES = 2_000


def _value(entry: Entry, at: Mapping[str, Any] = {}) -> Any:
    if reals.is_infinite(entry):
        return np.inf if entry == INFINITY else -np.inf
    if not isinstance(entry, Expr) or not expr.names(entry):
        if not np.isfinite(value := float(reals.ball(entry, 128).mid())):
            raise InputError("--plot cannot draw numbers beyond the range of floats")
        return value
    if entry.op == "name":
        return at[entry.args[0]]
    operations: dict[str, Any] = {"add": np.add, "mul": np.multiply, "div": np.divide, "pow": np.power}
    if entry.op in operations:
        return functools.reduce(operations[entry.op], (_value(arg, at) for arg in entry.args))
    if entry.op not in expr.FUNCTIONS:
        raise InputError("--plot needs a number for --step with this plant")
    return getattr(np, entry.op)(_value(entry.args[0], at))


def _text(value: Any) -> str:
    text = inline(value).replace(" - ", " − ")
    return re.sub(
        r"[A-Za-z]+", lambda word: _LETTERS.get(word[0], word[0]), text if len(text) < 70 else text[:66] + " …"
    )


def _eigenvalues(matrix: Matrix, at: Mapping[str, Any] = {}) -> Any:
    if matrix.rows > _MOST_STATES:
        raise InputError(f"--plot takes up to {_MOST_STATES:,} states")
    table = np.zeros(matrix.shape)
    table[matrix.row, matrix.col] = (
        matrix.floats if matrix.floats is not None else [_value(x, at) for x in matrix.values]
    )
    return np.linalg.eigvals(table) if np.isfinite(table).all() else np.array([np.nan])


def _window(marks: Sequence[float], margin: float) -> tuple[float, float]:
    low, high = min(marks, default=0), max(marks, default=0)
    reach = (high - low) or 2 * abs(high) or 4
    return low - margin * reach, high + margin * reach


def _frame(marks: Sequence[float]) -> tuple[float, float]:
    """The first mark is inside the region. A side on which boundaries close it in needs little margin."""
    below, above = (any(side * (mark - marks[0]) > 0 for mark in marks) for side in (-1, 1))
    high = _window(marks, 0.5 if above else 1)[1]
    return _window(marks, 0.15)[0] if below else min(_window(marks, 1)[0], -high), high


def _stretch(family: Family, region: Sequence[Interval]) -> plots.Stretch:
    (name,), model = family.parameters, family.model
    ends = {
        end: closed
        for p in region
        for end, closed in ((p.lower, p.lower_closed), (p.upper, p.upper_closed))
        if not reals.is_infinite(end)
    }
    matrix = model.first_order() or model.reduced

    def dominant(xs: Floats) -> Floats:
        spectra = (_eigenvalues(matrix, {name: x}) for x in xs)
        return np.array([(z.real if model.continuous else np.abs(z)).max() for z in spectra])

    labelled = [
        (_value(end), closed, _text(end if len(_text(end)) < 10 else Digits(end))) for end, closed in ends.items()
    ]
    pieces = [(_value(piece.lower), _value(piece.upper)) for piece in region]
    window = _window([x for x, _, _ in labelled], 0.4)
    return plots.Stretch(
        _text(expr.name(name)), window, pieces, labelled, dominant, model.continuous, PROPERTIES[family.want]
    )


def _area(family: Family) -> plots.Area:
    subset, field, names = conditions_of(family)[0], family.field, family.parameters
    if subset.empty:
        raise InputError("the region is empty, so --plot has nothing to draw")
    facts = subset.assumed + subset.conditions
    marks: dict[str, list[float]] = {name: [] for name in names}
    for point in itertools.islice(
        points(field, names, facts), 1
    ):  # The window is set by two slices through a point inside.
        for name, other in itertools.permutations(names):
            marks[name].append(_value(point[name]))
            for fact in facts:
                if all(g.op == "name" or not expr.names(g) for g in field.occurring(fact.poly)):
                    fixed: dict[Any, fmpq] = {field.generators.index(expr.name(other)): point[other]}
                    marks[name] += map(_value, Polynomial(fact.poly.subs(fixed), field, expr.name(name)).roots)

    def boundary(relation: Relation, label: str) -> Any:
        return label, lambda x, y: _value(relation.difference, dict(zip(names, (x, y)))), relation.signs

    boundaries = [boundary(r := relation_of(fact, field), _text(r)) for fact in subset.conditions]
    boundaries += [boundary(r, f"{_text(r)} (assumed)") for r in family.assumptions]
    across, up = (_frame(marks[name]) for name in names)
    return plots.Area(
        (_text(expr.name(names[0])), _text(expr.name(names[1]))), (across, up), boundaries, PROPERTIES[family.want]
    )


def of_spectrum(found: NumericSpectrum) -> plots.Picture:
    if exact := found.spectrum.eigenvalues:
        return plots.Eigenvalues([complex(_value(e.real), _value(e.imaginary)) for e in exact], found.model.continuous)
    return plots.Eigenvalues(_eigenvalues(found.model.reduced), found.model.continuous)


def of_region(found: Region) -> plots.Picture:
    if (count := len(found.family.parameters)) > 2:
        raise InputError(f"--plot draws one or two parameters, and there are {count}: fix the others with --set")
    if found.holds is None:
        raise InputError("the region is undecided, so there is nothing to draw")
    if isinstance(found, IntervalRegion):
        return _stretch(found.family, found.pieces)
    if count == 1:
        return _stretch(found.family, [found.solution.interval] if found.solution else [])
    return _area(found.family)
