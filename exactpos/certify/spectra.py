"""The certificate of an enclosure of the dominant eigenvalue."""

from exactpos.certify.parts import Fields, Proved, numbered
from exactpos.errors import NoCertificate
from exactpos.spectra.enclosure import Enclosure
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
