"""Regions of one parameter: their intervals, what makes each end, and how stability was decided."""

from collections.abc import Sequence

from flint import fmpq

from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import Entry
from exactpos.exact.expressions.readable import readable
from exactpos.exact.numbers.intervals import Interval, inward
from exactpos.exact.numbers.reals import is_infinite
from exactpos.explain.models import reduction_steps
from exactpos.explain.regions.family import name_of
from exactpos.regions.family import Family
from exactpos.regions.line import Cause, Cell, ComplexCrossing, RealCrossing, Restriction, Singular, Stability, Theorem
from exactpos.regions.region import IntervalRegion
from exactpos.stability.positivity import Place
from exactpos.stability.witnesses.rational import Classification
from exactpos.typeset.steps import Formula, Listing, Sentence, Step, details, joined, say, show, side_by_side
from exactpos.typeset.values import Digits

_LONGEST_ENTRY = 60


def union(pieces: Sequence[Interval | Formula]) -> Formula:
    return joined(" ∪ ", pieces) if pieces else show("∅")


def _is_decimal(end: Entry, digits: int) -> bool:
    return is_infinite(end) or (isinstance(end, fmpq) and (end * 10**digits).q == 1)


def rounded_inward(pieces: Sequence[Interval], digits: int) -> Formula | None:
    """None where it would only repeat the exact ends."""
    parts, repeats = list[Interval | Formula](), True
    for piece in pieces:
        if ends := inward(piece, digits):
            parts.append(show(piece.bracketed(*ends).replace("oo", "∞")))
            repeats &= _is_decimal(piece.lower, digits) and _is_decimal(piece.upper, digits)
        else:
            parts.append(piece)
    return None if repeats else union(parts)


def _determinant(family: Family) -> str:
    name = name_of(family)
    if family.model.continuous:
        return f"det(-({name}))" if family.loop else f"det(-{name})"
    return f"det(I - {name.replace('+', '-')})"


def described(cause: Cause, family: Family, verb: str) -> Sentence:
    match cause:
        case Place():
            entry = f"entry ({cause.row},{cause.column})"
            if cause.matrix != "A":
                entry += f" of {cause.matrix}"
            if len(readable(value := family.field(cause.value))) < _LONGEST_ENTRY:
                return say(f"{entry} = {{}} {verb}", value)
            return say(f"{entry} {verb}")
        case Restriction():
            return say("the assumption {}" if cause.is_assumed else "being defined, which needs {}", cause.relation)
        case Singular():
            return say(f"${_determinant(family)}$ {verb}")
        case RealCrossing():
            return say(f"the characteristic polynomial at ${cause.eigenvalue}$ {verb}")
        case ComplexCrossing():
            return say(f"the Hurwitz determinant $H_{cause.order}$ {verb}")


def ends(found: IntervalRegion) -> list[Step]:
    rows: list[tuple[Sentence, Sentence]] = []
    for piece in found.pieces:
        sides = {"the point": piece.lower} if piece.is_point else {"lower end": piece.lower, "upper end": piece.upper}
        for side, end in sides.items():
            if end in found.causes:
                label = say(side) if len(found.pieces) == 1 else say(side + " {}", Digits(end))
                rows.append((label, described(found.causes[end], found.family, "reaches 0")))
    return [Listing(rows)] if rows else []


def _cell(cell: Cell, x: Entry) -> tuple[Sentence, Sentence]:
    text = say("stable at ${} = {}$" if cell.stable else "not stable at ${} = {}$", x, cell.at)
    if isinstance(cell.found, Classification):
        text = say("{}, by $v = {}$" if cell.stable else "{}, by $y = {}$", text, cell.found.witness.vector)
    return say("{}", cell.piece), text


def stability_steps(family: Family, found: Stability) -> list[Step]:
    steps: list[Step]
    if found.theorem is Theorem.METZLER:
        steps = [
            *reduction_steps(family.model, name_of(family)),
            say(
                "While the system is positive, the dominant eigenvalue of $M$ is real", source="Mitkowski 2000, Lemma 1"
            ),
            say("So stability can change only where $M$ is singular, and fails there."),
        ]
    else:
        steps = [
            say(
                "Stability can change only where an eigenvalue meets the boundary, and fails there. A real one "
                "makes the characteristic polynomial vanish, and a complex pair the last Hurwitz determinant but "
                "one."
            )
        ]
    if found.critical:
        polynomials = side_by_side([show("{}", polynomial) for polynomial in found.critical[:8]])
        steps += [say("Those values are among the roots of"), polynomials]
    if found.cells:
        rows = [_cell(cell, expr.name(family.parameters[0])) for cell in found.cells[:40]]
        steps += [say("One point decides each stretch that is left:"), Listing(rows)]
    return details(*steps)
