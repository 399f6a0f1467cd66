"""Eigenvalues, and the dominant value."""

from collections.abc import Sequence

from flint import fmpq

from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import ZERO, Entry
from exactpos.exact.numbers import reals
from exactpos.exact.numbers.intervals import Interval
from exactpos.exact.numbers.rounding import fixed, round_nearest
from exactpos.explain.models import definition, describe
from exactpos.models import Model
from exactpos.spectra.eigenvalues import Eigenvalue
from exactpos.spectra.spectrum import IntervalSpectrum, NumericSpectrum, SpectrumFinding, SymbolicSpectrum
from exactpos.typeset.steps import Derivation, Formula, Listing, Step, details, joined, say, show
from exactpos.typeset.values import Digits

_LISTED = 16
_LONGEST_POLYNOMIAL = 9  # coefficients of one whose root is shown as such


def _names(model: Model) -> tuple[str, str]:
    return ("growth constant", "α") if model.continuous else ("spectral radius", "ρ")


def approximately(e: Eigenvalue, extra: int = 0) -> Formula:
    if e.imaginary == ZERO:
        return show("{}", Digits(e.real, extra))
    sign = "+" if reals.sign(e.imaginary) > 0 else "-"
    return show(f"{{}} {sign} {{}} i", Digits(e.real, extra), Digits(reals.absolute(e.imaginary), extra))


def _shown(e: Eigenvalue) -> Formula:
    if e.value is None or (isinstance(e.value, expr.Expr) and e.value.op == "root"):
        return approximately(e)
    return show("{}", e.value) if isinstance(e.value, fmpq) else show("{} = {}", e.value, approximately(e))


def _numbered(values: Sequence[tuple[Formula | Entry, int]]) -> Listing:
    rows = []
    for k, (value, multiplicity) in enumerate(values[:_LISTED], 1):
        rows.append((say(f"$λ_{k}$"), say(f"{{}}, {multiplicity} times" if multiplicity > 1 else "{}", value)))
    return Listing(rows)


def _listing(eigenvalues: list[Eigenvalue], continuous: bool) -> list[Step]:
    def size(e: Eigenvalue) -> tuple[fmpq, fmpq]:
        x, y = (reals.enclose(part, fmpq(1, 10**30))[0] for part in (e.real, e.imaginary))
        return round_nearest(-x if continuous else -x * x - y * y, 20), -y

    opening = "The eigenvalues are"
    if len(eigenvalues) > _LISTED:
        opening = f"The first {_LISTED} of {len(eigenvalues)} distinct eigenvalues are"
    return [say(opening), _numbered([(_shown(e), e.multiplicity) for e in sorted(eigenvalues, key=size)[:_LISTED]])]


def _opening(model: Model) -> list[Step]:
    return definition(model) + details(*describe(model).reduction[1:])


def _between(ends: Sequence[Entry], letter: str) -> Formula:
    exact = show(f"{{}} ≤ {letter} ≤ {{}}", *ends)
    if all(isinstance(end, fmpq) for end in ends):
        return exact
    return show("{},   {}", exact, show(f"{{}} ≤ {letter} ≤ {{}}", *map(Digits, ends)))


def _dominant(found: NumericSpectrum, digits: int) -> list[Step]:
    model, dominant = found.model, found.spectrum.dominant
    name, letter = _names(model)
    if model.first_order() is not model.reduced:
        name += " of the reduced matrix"
    parts, remarks = [show(letter)], []
    if dominant is not None and all(
        node.op != "root" or len(node.args[0]) <= _LONGEST_POLYNOMIAL for node in expr.nodes(dominant)
    ):
        parts.append(show(" = {}", dominant))
    if found.side:  # The decimal must not look like the boundary.
        parts.append(show(f" {'>' if found.side > 0 else '<'} {found.rounded}"))
        remarks.append(say(f"It differs from {found.rounded} by less than {{}}.", fmpq(1, 10) ** digits))
    elif dominant != found.rounded:
        parts.append(show(" ≈ " + fixed(found.rounded, digits)))
    enclosure = Interval(found.enclosure.low, found.enclosure.high, True, True)
    return [say(f"The {name} is"), joined("", parts), *remarks, say("It is proved to lie in {}.", enclosure)]


def _numeric(found: NumericSpectrum, digits: int) -> Derivation:
    model, steps = found.model, _opening(found.model)
    if found.spectrum.positive:
        steps += details(
            say(
                f"As the matrix is positive, ${_names(model)[1]}$ is itself an eigenvalue",
                source=f"Mitkowski 2000, {'Lemma 1' if model.continuous else 'Remark 1'}",
            ),
            say(
                "For any $v > 0$ on an irreducible block it lies between the least and the greatest $(Av)_i/v_i$, "
                "which gives the enclosure."
            ),
        )
    if found.spectrum.eigenvalues:
        steps += _listing(found.spectrum.eigenvalues, model.continuous)
    if found.bounds:
        theorem = say("The extreme entries of its three diagonals bound it", source="Mitkowski 2000, Theorem 2")
        steps += [theorem, _between(found.bounds, "α")]
    return Derivation(model.title or "The spectrum", _dominant(found, digits), steps)


def derivation(found: SpectrumFinding, digits: int) -> Derivation:
    model = found.model
    match found:
        case NumericSpectrum():
            return _numeric(found, digits)
        case IntervalSpectrum():
            name, letter = _names(model)
            return Derivation(
                model.title or "Bounds on the spectrum",
                [say(f"The {name} of every member satisfies"), _between(found.bounds, letter)],
                [
                    *_opening(model),
                    say("The ends are those of $A_min$ and $A_max$", source="Mitkowski 2000, Theorem 1"),
                ],
            )
        case SymbolicSpectrum():
            answer: list[Step] = [
                say("As functions of the parameters, the eigenvalues are"),
                _numbered(found.eigenvalues),
            ]
            return Derivation(model.title or "The spectrum", answer, _opening(model))
