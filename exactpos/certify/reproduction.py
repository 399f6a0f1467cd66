"""The certificate of R0."""

from exactpos.certify.parts import Fields, Proved, numbered
from exactpos.certify.regions import region
from exactpos.epidemics.reproduction import Reproduction
from exactpos.errors import NoCertificate
from exactpos.exact.expressions import expr
from exactpos.exact.matrices.blocks import blocks


def reproduction(found: Reproduction) -> Proved:
    if expr.is_irrational(*found.model.equations.formulas):
        raise NoCertificate("the checker differentiates only rational equations, and these hold exp or a root")
    claim: Fields = {"kind": "r0", "F": found.f, "V": found.v, "provided": found.provided, "R0": found.r0}
    proof: Fields = {"hypotheses": region(found.hypotheses).proof}
    if found.numbers and found.r0 is not None:
        return Proved(claim, proof)
    if found.r0 is not None:
        return Proved(claim, proof | {"blocks": list(map(numbered, blocks(found.next_generation)))})
    threshold = found.threshold
    return Proved(claim | {"conditions": threshold.conditions}, proof | {"threshold": region(threshold).proof})
