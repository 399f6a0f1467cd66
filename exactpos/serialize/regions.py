"""The keys of `region`, `gain`, and `check` with parameters; and a region as a sympy set."""

from collections.abc import Mapping, Sequence
from typing import Any

from exactpos.exact.expressions import expr
from exactpos.exact.expressions.printing import exact_text
from exactpos.exact.numbers.intervals import Interval, inward
from exactpos.regions.members import FamilyCheck
from exactpos.regions.region import ConditionRegion, IntervalRegion, Region
from exactpos.serialize.records import to_python
from exactpos.serialize.stability import undecided_keys
from exactpos.serialize.values import Keys


def family_keys(found: FamilyCheck) -> Keys:
    keys: Keys = {
        "positive": found.positive if found.model.has_states else None,
        "violations": found.violations if found.model.has_states else [],
        "verdict": found.verdict,
        "tests": found.trials.outcomes if found.trials else {},
    }
    optional = {
        "reason": found.reason,
        "stable_at": found.evidence.stable_at,
        "unstable_at": found.evidence.unstable_at,
    }
    return keys | {key: value for key, value in optional.items() if value}


def _decimal(pieces: Sequence[Interval], digits: int) -> str:
    texts = [piece.bracketed(*(inward(piece, digits) or [exact_text(piece.lower)] * 2)) for piece in pieces]
    return " ∪ ".join(texts) or "∅"


def region_keys(found: Region, digits: int) -> Keys:
    keys: Keys = {"parameters": found.family.parameters}
    if loop := found.family.loop:
        keys["feedback"] = "positive" if loop.sign > 0 else "negative"
    if isinstance(found, IntervalRegion):
        keys |= {"region": found.pieces, "decimal": _decimal(found.pieces, digits)}
        keys["witness"] = {found.family.parameters[0]: found.pieces[0].member()} if found.pieces else None
        cases = [{"conditions": [], "region": found.pieces}] if found.pieces else []
        return keys if found.solved_for is None else keys | {"conditions": [], "cases": cases}
    if found.unsolved:
        return keys | undecided_keys(found.unsolved)
    keys |= {"conditions": found.conditions, "witness": found.witness, "minimal": found.is_minimal}
    if found.solved_for is not None:
        keys["cases"] = [{"conditions": case.conditions, "region": case.region} for case in found.cases]
        keys["region"] = [] if found.is_empty else None
    if found.only_interval:
        keys |= {"region": [found.only_interval], "conditions": found.cases[0].conditions}
    return keys


def _union(pieces: Sequence[Interval], symbols: Mapping[str, Any]) -> Any:
    import sympy

    converted = to_python(pieces, symbols)
    intervals = [sympy.Interval(p.lower, p.upper, not p.lower_closed, not p.upper_closed) for p in converted]
    return sympy.Union(*intervals, evaluate=len(intervals) < 2 or not any(own.free_symbols for own in intervals))


def _tuples(found: ConditionRegion, symbols: Mapping[str, Any]) -> Any:
    import sympy

    # The symbols of a set are bound, so what the caller's own symbols declare has to be said outright.
    plain = {name: sympy.Symbol(name) for name in found.family.parameters}
    relations = to_python([*found.family.assumptions, *found.conditions], plain)
    own = {symbol: symbols.get(name, symbol) for name, symbol in plain.items()}
    with sympy.evaluate(False):
        relations = [r.func(r.lhs.xreplace(own), r.rhs.xreplace(own)) if r.is_Relational else r for r in relations]
    return sympy.ConditionSet(sympy.Tuple(*own.values()), sympy.And(*relations), sympy.S.Reals ** len(own))


def region_set(found: Region, symbols: Mapping[str, Any]) -> Any:
    """A set of numbers, for one parameter or one that was solved for; else of tuples."""
    import sympy

    if not found.holds:
        return None if found.holds is None else sympy.S.EmptySet
    if isinstance(found, IntervalRegion):
        return _union(found.pieces, symbols)
    if found.solved_for is None:
        return _tuples(found, symbols)
    bound, parts = sympy.Dummy(to_python(expr.name(found.solved_for), symbols).name), []
    for case in found.cases:
        values, conditions = _union(case.region, symbols), to_python(case.conditions, symbols)
        parts.append(sympy.ConditionSet(bound, sympy.And(*conditions), values) if conditions else values)
    return sympy.Union(*parts, evaluate=False) if len(parts) > 1 else parts[0]
