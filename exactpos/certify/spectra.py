"""Certificates of an enclosure of the dominant eigenvalue, and of the digits of a sampled plant."""

from exactpos.certify.parts import Fields, Proved, numbered
from exactpos.errors import NoCertificate
from exactpos.exact.numbers.rounding import fixed
from exactpos.spectra.enclosure import Enclosure
from exactpos.spectra.sampling import Sampled
from exactpos.spectra.spectrum import IntervalSpectrum, SpectrumFinding, SymbolicSpectrum


def _enclosure(found: Enclosure) -> Fields:
    if not found.vectors:
        return {"method": "roots", "blocks": list(map(numbered, found.blocks))}
    blocks = [{"states": numbered(states), "v": v} for states, v in zip(found.blocks, found.vectors)]
    return {"method": "ratios", "blocks": blocks}


def spectrum(found: SpectrumFinding) -> Proved:
    if isinstance(found, SymbolicSpectrum):
        raise NoCertificate("only an enclosure has a certificate, and that needs numbers")
    if found.model.parameters:
        raise NoCertificate("the checker takes a spectrum only of a system without parameters; fix them with --set")
    if isinstance(found, IntervalSpectrum):
        proof = {"lowest": _enclosure(found.lowest), "highest": _enclosure(found.highest)}
        return Proved({"kind": "spectrum", "enclosure": [found.lowest.low, found.highest.high]}, proof)
    claim = {"kind": "spectrum", "enclosure": [found.enclosure.low, found.enclosure.high]}
    return Proved(claim, _enclosure(found.enclosure))


def discretize(found: Sampled, digits: int) -> Proved:
    """The checker encloses the exponential itself, so the proof is empty."""
    if not found.rounded or found.plant.parameters:
        raise NoCertificate("only digits have a certificate, and those need numbers for the step and the entries")
    decimals = {
        f"{key}_decimal": [[fixed(x, digits) for x in row] for row in rows] for key, rows in found.rounded.items()
    }
    return Proved({"kind": "discretize", "step": found.step, **decimals}, {})
