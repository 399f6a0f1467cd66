"""What an accepted certificate proves, in words."""

from typing import Any

from exactpos.checker.expressions import divisors_in
from exactpos.checker.reading import texts_in
from exactpos.checker.systems import GAIN_BOUNDS

_PROPERTIES = {"positive-stable": "positive and stable", "stable": "stable", "positive": "positive"}
_VERDICTS = {
    "stable": "asymptotically stable",
    "boundary": "exactly on the stability boundary",
    "unstable": "unstable",
    "undecided": "its stability is left open",
}
_FAMILY_SIGNS = {
    True: "every member is positive",
    False: "not every member is positive",
    None: "positivity is left open",
}
_FAMILY_VERDICTS = {
    "stable": "every member is stable",
    "unstable": "no member is stable",
    "depends": "some members are stable and some are not",
}
# What a model presupposes restricts its parameters as an assumption does, so the statement must show it.
_PREMISES = {"interval": ["A_min <= A_max"], "rc-ladder": ["positive resistances and capacitances"]}


def _brief(text: str) -> str:
    """On one line and safe for a terminal. Padding cannot push anything out of sight unremarked."""
    text = " ".join(text.split())
    text = text if len(text) < 400 else f"{text[:300]} … (abridged; the certificate has the rest)"
    return "".join(c if c.isprintable() else "?" for c in text)


def _intervals(region: list[dict[str, Any]]) -> str:
    pieces = (f"{'(['[p['lower_closed']]}{p['lower']}, {p['upper']}{')]'[p['upper_closed']]}" for p in region)
    return " ∪ ".join(pieces) or "the empty set"


def _rows(matrix: Any) -> str:
    if not isinstance(matrix, list):
        return "the matrix in the certificate"
    return _brief("[" + "; ".join(", ".join(row) for row in matrix) + "]")


def _check(claim: dict[str, Any], subject: str, family: bool) -> str:
    if not family:
        return f"{subject} is {'' if claim['positive'] else 'not '}positive, and {_VERDICTS[claim['verdict']]}"
    otherwise = "some member is not stable" if "unstable_at" in claim else "stability is left open"
    return f"in {subject}, {_FAMILY_SIGNS[claim['positive']]}, and {_FAMILY_VERDICTS.get(claim['verdict'], otherwise)}"


def _stabilize(source: dict[str, Any], claim: dict[str, Any], subject: str, every: str) -> str:
    goal = f"A + BK positive and stable{every}" + ", with C + DK ≥ 0" * ("C" in source)
    if claim.get("decay") is not None:
        bound = "real parts below -({})" if source["time"] == "continuous" else "a spectral radius below {}"
        goal += ", with " + bound.format(_brief(claim["decay"]))
    goal += ", within its bounds" * any(key in source for key in GAIN_BOUNDS)
    gain = f"the gain K = {_rows(claim['K'])}" if claim["stabilizable"] else "no gain K"
    return f"for {subject}, {gain} makes {goal}"


def _region(source: dict[str, Any], claim: dict[str, Any], subject: str, every: str, names: list[str]) -> str:
    if claim["kind"] == "gain":
        subject = f"the state matrix of {subject}, closed by u = K{'x' if claim['state'] else 'y'}"
        subject += f" with K = {_rows(claim['gain'])}" + " and no bounds" * any(key in source for key in GAIN_BOUNDS)
        subject += ","
    parts = [f"{claim.get('solve_for', names[0])} is in {_intervals(claim['region'])}"] if "region" in claim else []
    parts += claim.get("conditions", [])
    where = f"exactly when {_brief(' and '.join(parts))}" if parts else "for all allowed values"
    return f"{subject} is {_PROPERTIES[claim['want']]}{every} {where}"


def _left_out(source: dict[str, Any], claim: dict[str, Any]) -> str:
    """A divisor may cancel, or stand beside a factor 0. Its zeros are no members all the same."""
    parts = [claim.get("gain"), *(part for key, part in source.items() if key not in GAIN_BOUNDS)]
    divisors = dict.fromkeys(divisor for text in texts_in(parts) if "/" in text for divisor in divisors_in(text))
    if not divisors:
        return ""
    return f"; values that make a divisor 0 are left out: {_brief(', '.join(divisors))}"


def statement(source: dict[str, Any], claim: dict[str, Any], names: list[str], inhabited: bool) -> str:
    kind = claim["kind"]
    if kind == "irank":
        solvable = "no solution" if claim["rank"] == 0 else "a solution"
        return f"the I-rank is {'positive' if claim['rank'] is None else claim['rank']}, and Mx < 0 has {solvable}"
    assumed = (_PREMISES.get(source["model"], []) if names else []) + source.get("assume", [])
    subject = f"the {source['time']}-time {source['model']} system"
    subject += f" with {_brief(', '.join(assumed))}" if assumed else ""
    every = " for every A in the interval" * (source["model"] == "interval")
    if kind == "check":
        return _check(claim, subject, bool(names or every)) + (_left_out(source, claim) if names else "")
    if kind == "spectrum":
        name = "growth constant" if source["time"] == "continuous" else "spectral radius"
        return f"for {subject}, the {name} of the reduced matrix lies in {_rows([claim['enclosure']])}{every}"
    if kind == "stabilize":
        return _stabilize(source, claim, subject, every)
    doubt = "" if inhabited else ", if there are any such values"
    return _region(source, claim, subject, every, names) + doubt + _left_out(source, claim)
