"""Claims about systems with parameters: a region, a gain's region, or a verdict on the whole family."""

import re
from dataclasses import replace
from typing import Any

from exactpos.checker import space
from exactpos.checker.algebraic import read_number
from exactpos.checker.balls import sign
from exactpos.checker.budget import Budget
from exactpos.checker.expressions import SIGNS, Algebra, Fact, relation, with_divisors
from exactpos.checker.functions import Function
from exactpos.checker.line import Line
from exactpos.checker.matrices import read_matrix
from exactpos.checker.reading import get, need, only
from exactpos.checker.space import implies
from exactpos.checker.systems import System, closed_loop, parameters_of, read_member, read_system, symbolic
from exactpos.checker.verdicts import system_verdict


def _bounds(interval: Any, x: Any, algebra: Algebra) -> list[Fact]:
    """What an interval with ends in the other parameters says of x."""
    facts = []
    for key, op, extreme, infinite in (("lower", ">", "Max", "-oo"), ("upper", "<", "Min", "oo")):
        text, signs = get(interval, key, str), SIGNS[op + "=" * get(interval, f"{key}_closed", bool)]
        if text != infinite or 0 in signs:
            for end in match[1].split(",") if (match := re.fullmatch(extreme + r"\((.*)\)", text)) else [text]:
                facts += with_divisors(algebra, lambda: (x - algebra(end), signs))  # noqa: B023 (it is called at once)
    only(interval, "lower", "upper", "lower_closed", "upper_closed")
    return facts


def _stability(system: System, criterion: Any, algebra: Algebra, *, lowest: bool = False) -> list[Fact]:
    """The requirements of stability alone, where positivity is not among the requirements."""
    if get(criterion, "method", str) == "metzler":
        lemmas = get(criterion, "positivity", list)
        implies(
            system.assumed + system.defined,
            system.signs(state_only=True),
            lemmas,
            algebra,
            "the system is not shown to be positive throughout",
        )
    return space.stability(system, criterion, algebra.budget, lowest=lowest)


def _plainly_false(facts: list[Fact]) -> bool:
    return any(not isinstance(value, Function) and sign(value) not in signs for value, signs in facts)


def _in_space(system: System, claim: dict[str, Any], proof: Any, algebra: Algebra) -> None:
    want, assumed = claim["want"], system.assumed
    need(not _plainly_false(assumed), "an assumption of the system does not hold")
    required = system.defined + (system.signs() if want != "stable" else [])
    claimed = [fact for text in get(claim, "conditions", list) for fact in relation(text, algebra)]
    if want == "stable":
        required += _stability(system, proof, algebra)
    elif want != "positive" and "method" in proof:  # Without it, the signs alone must leave nothing.
        required += space.stability(system, proof, algebra.budget)
    if "solve_for" in claim or "region" in claim:
        need((name := get(claim, "solve_for", str)) in algebra.values, "the parameter to solve for is unknown")
        need(len(region := get(claim, "region", list)) < 2, "a solved region is one interval, or none")
        claimed += _bounds(region[0], algebra.values[name], algebra) if region else space.NEVER
        position = list(algebra.values).index(name)
        own = [isinstance(value, Function) and value.mentions(position) for value, _ in assumed]
        required += [fact for fact, mine in zip(assumed, own) if mine]
        assumed = [fact for fact, mine in zip(assumed, own) if not mine]
    implies(
        assumed + required, claimed, get(proof, "necessity", list), algebra, "a condition is not shown to be necessary"
    )
    if not _plainly_false(claimed):
        need(want == "positive" or "method" in proof, "the proof does not speak of stability")
        implies(
            assumed + claimed,
            required,
            get(proof, "sufficiency", list),
            algebra,
            "the conditions are not shown to be sufficient",
        )


def region(source: dict[str, Any], claim: dict[str, Any], proof: Any, budget: Budget, bits: int) -> bool:
    """Returns whether the claim is known to speak of some point, or to say that there is none."""
    gain = claim["kind"] == "gain"
    only(claim, "kind", "want", "region", "conditions", "solve_for", *(("state", "step", "gain") if gain else ()))
    need(claim.get("step") is None, "a sampled plant has no certificate")

    def build(algebra: Algebra) -> System:
        plant = read_system(source, algebra)
        if not gain:
            return plant
        k = read_matrix(claim.get("gain"), algebra)
        plant = replace(plant, defined=[(divisor, SIGNS["Ne"]) for divisor in algebra.divisors])  # the gain's too
        return closed_loop(plant, k, get(claim, "state", bool), budget)

    algebra = symbolic(parameters_of(source, claim.get("gain")), budget)
    if "conditions" in claim or "solve_for" in claim:
        _in_space(build(algebra), claim, proof, algebra)
        if "witness" not in proof:
            return bool(claim["conditions"] == ["0 < 0"])
        values = _member(source, get(proof, "witness", dict), algebra)[1]
        build(values)  # which divides by the gain's divisors too
        claimed = [fact for text in claim["conditions"] for fact in relation(text, values)]
        for interval in claim.get("region", []):
            claimed += _bounds(interval, values.values[claim["solve_for"]], values)
        need(claim.get("region") != [] and not _plainly_false(claimed), "the witness does not lie in the region")
        return True
    need(len(algebra.values) == 1, "intervals alone describe a region of exactly one parameter")
    line = Line(build, algebra, [proof] * (claim["want"] != "positive"), bits)
    inside = line.allowed if claim["want"] == "stable" else line.where(line.system.signs(), line.allowed)
    inside = inside if claim["want"] == "positive" else line.stable(inside)
    need(line.claimed(get(claim, "region", list)) == inside, "the claimed region is not the true one")
    return True


def _family_on_line(source: dict[str, Any], claim: dict[str, Any], proof: Any, algebra: Algebra, bits: int) -> None:
    need(len(algebra.values) == 1, "this proof needs exactly one parameter")
    proofs = [proof.get(key) for key in ("upper", "lower")[: 1 + (source.get("model") == "interval")]]
    line = Line(lambda values: read_system(source, values), algebra, proofs, bits)
    need(line.allowed, "the family has no member")
    need(
        claim["positive"] is (line.where(line.system.signs(), line.allowed) == line.allowed),
        "the claim about positivity is false",
    )
    upper = line.stable(line.allowed)
    lower = line.stable(line.allowed, lowest=True) if len(proofs) > 1 else upper
    verdict = "stable" if upper == line.allowed else "depends" if lower else "unstable"
    need(claim["verdict"] == verdict, f'the proof shows the verdict "{verdict}"')
    for key, pieces in (("stable_at", lower), ("unstable_at", line.allowed - upper)):
        if verdict == "depends" or key in claim:
            need(len(point := get(claim, key, dict)) == 1, "a point must give each parameter a value")
            need(
                line.piece_of(read_number(point.get(line.name), algebra.budget)) in pieces,
                f'the point "{key}" is not of that kind',
            )


def _member(source: dict[str, Any], point: dict[str, Any], algebra: Algebra) -> tuple[System, Algebra]:
    need(point.keys() == algebra.values.keys(), "a point must give each parameter a value")
    values = Algebra({name: Algebra({}, algebra.budget)(text) for name, text in point.items()}, algebra.budget)
    return read_member(source, values), values


def family(source: dict[str, Any], claim: dict[str, Any], proof: Any, budget: Budget, bits: int) -> None:
    algebra, verdict = symbolic(parameters_of(source), budget), claim["verdict"]
    if get(proof, "method", str) == "line":
        _family_on_line(source, claim, proof, algebra, bits)
        return
    need(proof["method"] == "space", "the method of the proof is unknown")
    _member(source, get(proof, "member", dict), algebra)  # so that nothing is true for lack of members
    system = read_system(source, algebra)
    allowed = system.assumed + system.defined
    if claim["positive"]:
        implies(
            allowed, system.signs(), get(proof, "positivity", list), algebra, "an entry is not shown to keep its sign"
        )
    elif claim["positive"] is not None:
        member = _member(source, get(proof, "negative_at", dict), algebra)[0]
        need(any(sign(value) < 0 for value, _ in member.signs()), "the claim about positivity is false")
    for key, verdicts in (("stable_at", ("stable", "depends")), ("unstable_at", ("boundary", "unstable", "depends"))):
        if verdict == "depends" or key in claim:
            member, values = _member(source, get(claim, key, dict), algebra)
            need(system_verdict(member, proof.get(key), values) in verdicts, f'the point "{key}" is not of that kind')
    need(verdict != "boundary", 'a family has no verdict "boundary"')
    if verdict in ("stable", "unstable"):
        required = _stability(system, proof.get("criterion"), algebra, lowest=verdict == "unstable")
        hypotheses, goals = (allowed, required) if verdict == "stable" else (allowed + required, space.NEVER)
        implies(
            hypotheses, goals, get(proof, "lemmas", list), algebra, f'the lemmas do not show the verdict "{verdict}"'
        )
