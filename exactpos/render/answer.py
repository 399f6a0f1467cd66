"""What every question returns, before the API wraps it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from exactpos.render.steps import Derivation, say


@dataclass(frozen=True)
class Answer:
    """One answer, from which the text, the JSON, the LaTeX, the certificate and the exit code all follow.

    `holds` is None where the question stays open. `facts` has the JSON keys, with exact values. `claim` and `proof` are
    those parts of the certificate; where there can be none, `uncertified` says why. `drawing` is what a plot needs, and
    `inputs` lists the files that an audit read. `warnings` names what was asked for and had no effect.
    """

    holds: bool | None
    facts: Mapping[str, Any]
    derivation: Derivation
    claim: Mapping[str, Any] = field(default_factory=dict)
    proof: Any = None
    uncertified: str = ""
    drawing: Any = None
    inputs: Sequence[Path] = ()
    warnings: Sequence[str] = ()
    finding: Any = None


def undecided(reason: str) -> Answer:
    derivation = Derivation("Undecided", [say("Undecided: {}.", reason)], [])
    return Answer(None, {"verdict": "undecided", "reason": reason}, derivation, uncertified="nothing was decided")
