"""One printed number or formula against the true one."""

import itertools
from collections.abc import Callable, Sequence

from flint import fmpq

from exactpos.claims.printed import Printed
from exactpos.errors import Undecided
from exactpos.exact import expr, reals
from exactpos.exact.expr import HALF, Entry
from exactpos.exact.ledger import Ledger
from exactpos.exact.ratfunc import Field
from exactpos.exact.relations import NULL, Relation, domain
from exactpos.regions.points import points

# From best to worst. A claim gets the verdict of its worst entry.
VERDICTS = ("exact", "rounded", "close", "undecided", "wrong")


def worst(verdicts: Sequence[str]) -> str:
    return max(verdicts, key=VERDICTS.index, default="exact")


def graded(printed: Entry, unit: fmpq | None, side: Callable[[Entry], int]) -> str:
    """The verdict on a number whose last digit is worth `unit`. `side(x)` is the sign of the true value minus x."""
    try:
        if side(printed) == 0:
            return "exact"
        if unit is None:
            return "wrong"

        def moved(units: fmpq | int) -> Entry:
            return expr.add(printed, unit * units)

        def within(low: Entry, high: Entry) -> bool:
            return side(low) >= 0 >= side(high)

        # Cutting off moves a number toward zero, by less than one unit.
        cut = side(moved(-1)) > 0 > side(moved(1)) and side(printed) * reals.sign(printed) >= 0
        if cut or within(moved(-HALF), moved(HALF)):
            return "rounded"
        near = sorted((expr.mul(printed, fmpq(100, whole)) for whole in (101, 99)), key=reals.in_order)
        return "close" if within(moved(-5), moved(5)) and within(*near) else "wrong"
    except Undecided:
        return "undecided"


def _as_functions(printed: Entry, true: Entry, assumptions: Sequence[Relation]) -> str:
    """Exact if an identity proves it, and wrong if one point refutes it."""
    difference, relations = expr.sub(printed, true), [*assumptions, *domain(true, printed)]
    field = Field.of([difference, *(relation.difference for relation in relations)])
    if any(r.op == "!=" and reals.vanishes(field(r.left).num, field) for r in domain(printed)):
        return "wrong"
    if not field.lowered(field(difference).num):
        return "exact"
    ledger, names = Ledger(field, relations), sorted(expr.names(*field.generators))
    if ledger.empty:  # One of the two formulas is defined nowhere.
        return "undecided" if Ledger(field, [*assumptions, *domain(true)]).empty else "wrong"
    for point in itertools.islice(points(field, names, ledger.assumed, 120), 40):
        value = reals.ball(expr.substitute(difference, {expr.name(name): x for name, x in point.items()}), 512)
        if value > 0 or value < 0:
            return "wrong"
    from exactpos.exact.bridge import expands_to_zero

    positive = {name for name in names if ledger.knowledge().signs(field(expr.name(name))) == {1}} if names else set()
    proved = ledger.knowledge().signs(field(difference)) == NULL or expands_to_zero(difference, positive)
    return "exact" if proved else "undecided"


def number(printed: Printed, true: Entry, assumptions: Callable[[], Sequence[Relation]]) -> str:
    """A number, or a formula. A polynomial with decimals is graded coefficient by coefficient."""
    value = printed.value
    if expr.names(value, true):
        verdict = function(value, true, assumptions())
        if verdict == "wrong" and printed.decimals and (pairs := printed.coefficients(true)):
            return worst([number(own, other, assumptions) for own, other in pairs])
        return verdict
    if reals.is_infinite(value) or reals.is_infinite(true):
        return "exact" if value == true else "wrong"
    return graded(value, printed.unit, lambda x: reals.compare(true, x))


def function(printed: Entry, true: Entry, assumptions: Sequence[Relation]) -> str:
    if reals.is_infinite(printed) or reals.is_infinite(true):
        return "wrong"
    try:
        return _as_functions(printed, true, assumptions)
    except Undecided:
        return "undecided"
