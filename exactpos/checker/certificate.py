"""A whole certificate: its format, and the check for each kind of claim."""

from typing import Any, NamedTuple

from exactpos.checker import families, numeric
from exactpos.checker.budget import Budget
from exactpos.checker.expressions import Algebra
from exactpos.checker.reading import PRECISION_BITS, Imprecise, Rejected, Unreadable, need, only, texts_in
from exactpos.checker.statements import statement
from exactpos.checker.systems import parameters_of

FORMAT, VERSION = "exactpos-certificate", 1

PROVED, REJECTED, UNREADABLE = 0, 1, 2


class Outcome(NamedTuple):
    """`status` is the exit code. `imprecise` marks a proof that only failed on enclosures that were too wide."""

    status: int
    message: str
    imprecise: bool = False


def _prove(source: dict[str, Any], claim: dict[str, Any], proof: dict[str, Any], budget: Budget, bits: int) -> str:
    """Returns what is proved, in words."""
    inhabited = True
    kind, names = claim.get("kind"), parameters_of(source, claim.get("gain"))
    if kind in ("check", "region", "gain"):
        need(claim.get("want") in ("positive-stable", "stable", "positive"), "the wanted property is unknown")
    if kind == "check":
        only(claim, "kind", "want", "positive", "verdict", "stable_at", "unstable_at")
        need(isinstance(claim.get("positive", ""), bool | None), '"positive" must be true, false or null')
        need(
            claim.get("verdict") in ("stable", "boundary", "unstable", "depends", "undecided"), "the verdict is unknown"
        )
        if names:
            families.family(source, claim, proof, budget, bits)
        else:
            numeric.check(source, claim, proof, Algebra({}, budget, bits))
    elif kind in ("region", "gain"):
        inhabited = families.region(source, claim, proof, budget, bits)
    elif kind == "spectrum":
        numeric.spectrum(source, claim, proof, Algebra({}, budget, bits))
    else:
        need(kind in ("irank", "stabilize"), "the kind of claim is unknown")
        (numeric.irank if kind == "irank" else numeric.stabilize)(source, claim, proof, Algebra({}, budget))
    return statement(source, claim, names, inhabited)


def examine(certificate: Any) -> Outcome:
    """Whether the proof proves the claim, and either what is proved or why not."""
    try:
        if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
            raise Unreadable("it is not an exactpos certificate")
        if type(certificate.get("version")) is not int or certificate["version"] != VERSION:
            raise Unreadable(f"its version is unknown; this checker reads version {VERSION}")
        source, claim, proof = parts = [certificate.get(key) for key in ("system", "claim", "proof")]
        if not all(isinstance(part, dict) for part in parts):
            raise Unreadable('its "system", "claim" and "proof" must be objects')
        only(certificate, "format", "version", "system", "claim", "proof")
        budget, bits = Budget(sum(map(len, texts_in(certificate)))), 64
        while True:
            try:
                return Outcome(PROVED, _prove(source, claim, proof, budget, bits))  # type: ignore[arg-type]
            except Imprecise:
                if (bits := 4 * bits) > PRECISION_BITS:
                    raise
    except Rejected as reason:
        return Outcome(REJECTED, str(reason), isinstance(reason, Imprecise))
    except (Unreadable, MemoryError) as reason:
        return Outcome(UNREADABLE, str(reason) or "it needs more memory than there is")
