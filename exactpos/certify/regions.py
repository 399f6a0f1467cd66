"""Certificates of a region, of a gain's region, and of a verdict on a family."""

from collections.abc import Sequence

from exactpos.certify.parts import Fields, Proved, numbered
from exactpos.certify.stability import matrix_proof, system_proof
from exactpos.errors import NoCertificate
from exactpos.exact.algebra.semialgebraic import Equals, Factor, Given, Lemma
from exactpos.regions.family import Family
from exactpos.regions.line import Stability
from exactpos.regions.members import FamilyCheck, OnLine
from exactpos.regions.region import ConditionRegion, IntervalRegion, Region
from exactpos.regions.sampling import InSpace
from exactpos.regions.space import Criterion


def _refuse_irrational(family: Family) -> None:
    if family.is_irrational:
        raise NoCertificate(
            "the checker takes parameters only beside rational numbers, and this system has irrational entries"
        )


def _lemma(lemma: Lemma) -> Fields:
    match lemma:
        case Given():
            return {"name": lemma.name, "given": lemma.value}
        case Equals():
            return {"name": lemma.name, "equals": lemma.value}
        case Factor():
            return {"name": lemma.name, "factor": lemma.factor, "cofactor": lemma.cofactor, "of": lemma.whole}


def _lemmas(lemmas: Sequence[Lemma]) -> list[Fields]:
    return list(map(_lemma, lemmas))


def _cells(found: Stability) -> Fields:
    cells = [{"at": cell.at, "matrix": matrix_proof(cell.found)} for cell in found.cells]
    return {"method": found.theorem, "blocks": list(map(numbered, found.blocks)), "cells": cells}


def _criterion(found: Criterion) -> Fields:
    fields: Fields = {"method": found.theorem, "blocks": list(map(numbered, found.blocks))}
    if found.positivity is not None:
        fields["positivity"] = _lemmas(found.positivity)
    return fields


def _conditions(found: ConditionRegion) -> tuple[Fields, Fields]:
    if found.solution and found.solution.has_radicals:
        raise NoCertificate("the checker takes no ends in radicals of parameters; leave out --solve-for")
    claim: Fields = {"conditions": found.conditions}
    if found.solved_for is not None:
        claim = {"region": [found.solution.interval] if found.solution else [], **claim, "solve_for": found.solved_for}
    proof = _criterion(found.criterion) if found.criterion else {}
    proof |= {"necessity": _lemmas(found.necessity), "sufficiency": _lemmas(found.sufficiency)}
    if found.witness is not None:
        proof["witness"] = found.witness
    return claim, proof


def region(found: Region) -> Proved:
    family, loop = found.family, found.family.loop
    if loop and loop.step is not None:
        raise NoCertificate("the checker does not sample a plant, since that takes exponentials")
    claim: Fields = {"kind": "gain" if loop else "region", "want": family.want}
    if isinstance(found, IntervalRegion):
        claim["region"], proof = found.pieces, _cells(found.stability) if found.stability else {}
    else:
        conditions, proof = _conditions(found)
        claim |= conditions
    _refuse_irrational(family)
    if loop:
        claim |= {"state": loop.of_state, "step": loop.step, "gain": loop.gain}
    return Proved(claim, proof)


def _on_line(evidence: OnLine) -> Fields:
    proof: Fields = {"method": "line", "upper": _cells(evidence.upper)}
    return proof | {"lower": _cells(evidence.lower)} if evidence.lower else proof


def _in_space(evidence: InSpace) -> Fields:
    proof: Fields = {"method": "space", "member": evidence.some_member}
    if evidence.positivity is not None:
        proof["positivity"] = _lemmas(evidence.positivity)
    if evidence.negative_at:
        proof["negative_at"] = evidence.negative_at
    if evidence.criterion and evidence.lemmas is not None:
        proof |= {"criterion": _criterion(evidence.criterion), "lemmas": _lemmas(evidence.lemmas)}
    for key, member in (("stable_at", evidence.stable), ("unstable_at", evidence.unstable)):
        if member:
            proof[key] = system_proof(member.check.route)
    return proof


def family(found: FamilyCheck) -> Proved:
    _refuse_irrational(found.family)
    evidence = found.evidence
    claim: Fields = {"kind": "check", "want": found.family.want, "positive": found.positive, "verdict": found.verdict}
    points = {"stable_at": evidence.stable_at, "unstable_at": evidence.unstable_at}
    claim |= {key: point for key, point in points.items() if point}
    return Proved(claim, _on_line(evidence) if isinstance(evidence, OnLine) else _in_space(evidence))
