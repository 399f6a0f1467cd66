"""The keys of `spectrum` and `discretize`."""

from collections.abc import Sequence

from exactpos.exact.expressions.expr import Entry
from exactpos.exact.numbers.rounding import fixed
from exactpos.serialize.values import Keys
from exactpos.spectra.sampling import Sampled
from exactpos.spectra.spectrum import IntervalSpectrum, SpectrumFinding, SymbolicSpectrum


def _listed(eigenvalues: Sequence[tuple[Entry, int]] | None) -> list[Keys] | None:
    return None if eigenvalues is None else [{"value": value, "multiplicity": count} for value, count in eigenvalues]


def spectrum_keys(found: SpectrumFinding, digits: int) -> Keys:
    if isinstance(found, IntervalSpectrum):
        return {"bounds": found.bounds}
    if isinstance(found, SymbolicSpectrum):
        return {
            "dominant": found.dominant,
            "decimal": None,
            "enclosure": None,
            "eigenvalues": _listed(found.eigenvalues),
        }
    keys: Keys = {
        "dominant": found.spectrum.dominant,
        "decimal": fixed(found.rounded, digits),
        "enclosure": [found.enclosure.low, found.enclosure.high],
        "eigenvalues": _listed(found.spectrum.exact_values()),
    }
    if found.bounds:
        keys["bounds"] = found.bounds
    return keys


def sampled_keys(found: Sampled, digits: int) -> Keys:
    keys: Keys = {key: found.forms.get(key) for key in ("AB" if found.plant.port("B") else "A")}
    for key, rows in found.rounded.items():
        keys[f"{key}_decimal"] = [[fixed(x, digits) for x in row] for row in rows]
    if found.conditions:
        keys["conditions"] = found.conditions
    return keys
