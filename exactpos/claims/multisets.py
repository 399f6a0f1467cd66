"""Printed eigenvalues, in any order, each matched with a true one of its own."""

from typing import Any, NamedTuple

from flint import fmpq

from exactpos.claims.context import Context
from exactpos.claims.forms import Finding, as_printed, differing, flat_list, miscounted
from exactpos.claims.numbers import VERDICTS, worst
from exactpos.claims.printed import Printed, both_signs, complex_number
from exactpos.errors import located
from exactpos.exact import expr, reals
from exactpos.exact.determinants import charpoly
from exactpos.exact.expr import ZERO, Entry
from exactpos.exact.matrix import Matrix
from exactpos.exact.ratfunc import Field
from exactpos.render.steps import say
from exactpos.spectra import eigenvalues as algebraic
from exactpos.spectra.eigenvalues import Eigenvalue
from exactpos.spectra.known import Spectrum
from exactpos.spectra.spectrum import approximately


class Radicals(NamedTuple):
    """A matrix's eigenvalues as formulas that may be complex, so that they have no fixed real and imaginary parts."""

    values: list[Entry]
    matrix: Matrix


def _parts(texts: list[str], context: Context) -> list[tuple[Printed, Printed]]:
    names = {*context.model.parameters, *context.changes.values}
    with located("printed"):
        return [complex_number(text, context.values, names) for text in texts]


def _by_polynomial(texts: list[str], true: Radicals, context: Context) -> Finding:
    """The printed roots are right if they multiply out to the characteristic polynomial."""
    roots = [[part.value for part in parts] for parts in _parts(texts, context)]
    field = Field.of([*true.matrix.trees, *(x for root in roots for x in root)])
    real, imaginary = [field(1)], [field(0)]
    for a, b in (map(field, root) for root in roots):
        moved = list(zip([*real, field(0)], [*imaginary, field(0)], [field(0), *real], [field(0), *imaginary]))
        real, imaginary = [p - a * x + b * y for p, _, x, y in moved], [q - a * y - b * x for _, q, x, y in moved]
    wanted = charpoly([list(map(field, row)) for row in true.matrix.dense()]) + [field(0)] * len(real)
    if len(texts) != len(true.values):
        verdict, differences = miscounted("length", str(len(texts)), str(len(true.values)))
    else:
        verdict = worst([context.function(x.entry(), y.entry()) for x, y in zip(real + imaginary, wanted)])
        differences = [(say("together"), say("they are not the roots of the characteristic polynomial"))]
    return Finding(verdict, true.values, list(map(as_printed, texts)), true.values, differences * (verdict == "wrong"))


def _matched(verdicts: list[list[str]], distances: list[list[float]]) -> list[int]:
    """For each printed value a true one of its own, so that the worst verdicts are as few as can be."""
    from scipy.optimize import linear_sum_assignment

    base = len(verdicts) + 2
    costs = [[base ** VERDICTS.index(v) + d / (1 + d) / base for v, d in zip(*row)] for row in zip(verdicts, distances)]
    return list(linear_sum_assignment(costs)[1])


def _pair_verdict(parts: tuple[Printed, Printed], e: Eigenvalue, context: Context) -> str:
    return worst([context.number(printed, true) for printed, true in zip(parts, (e.real, e.imaginary))])


def _distance(parts: tuple[Printed, Printed], e: Eigenvalue) -> float:
    gaps = [expr.sub(printed.value, true) for printed, true in zip(parts, (e.real, e.imaginary))]
    return 0.0 if expr.names(*gaps) else min(1e100, sum(abs(float(reals.ball(gap, 64).mid())) for gap in gaps))


def _shown(e: Eigenvalue) -> Any:
    return e.real if expr.names(e.real) or (isinstance(e.real, fmpq) and e.imaginary == ZERO) else approximately(e, 2)


def multiset(printed: Any, true: Spectrum | Radicals | list[Eigenvalue], context: Context) -> Finding:
    """Numbers in any order, which may be complex."""
    texts = [own for text in flat_list(printed) for own in both_signs(text)]
    if isinstance(true, Radicals):
        return _by_polynomial(texts, true, context)
    distinct = true if isinstance(true, list) else true.known_eigenvalues()
    values = [e for e in distinct for _ in range(e.multiplicity)]
    exact: Any = [e.value for e in values]
    if isinstance(true, list) and None in exact:
        exact = None
    elif isinstance(true, Spectrum) and None in exact:
        exact = [item["value"] for item in algebraic.exact_values(true.parts) for _ in range(item["multiplicity"])]
    if len(texts) != len(values):
        verdict, differences = miscounted("length", str(len(texts)), str(len(values)))
    else:
        parts = _parts(texts, context)
        table = [[_pair_verdict(part, e, context) for e in values] for part in parts]
        order = _matched(table, [[_distance(part, e) for e in values] for part in parts])
        values, verdicts = [values[k] for k in order], [row[k] for row, k in zip(table, order)]
        differences = [
            differing(f"entry {k}", text, _shown(e), own)
            for k, (text, e, own) in enumerate(zip(texts, values, verdicts), 1)
            if own not in ("exact", "rounded")
        ]
        verdict = worst(verdicts)
        if verdict in ("undecided", "wrong") and expr.names(*(e.real for e in values)):
            # Formulas may change places with the parameters, as -1 + |a| and -1 - |a| do with -1 + a and -1 - a.
            together = _by_polynomial(texts, Radicals(exact, Matrix.diagonal_of(exact)), context)
            if together.verdict == "exact":
                return together
    return Finding(verdict, exact, list(map(as_printed, texts)), list(map(_shown, values)), differences)
