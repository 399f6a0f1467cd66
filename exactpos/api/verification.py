"""Handing certificates to the checker: our own before they are given out, and anyone's for `verify`."""

import contextlib
import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from exactpos.api.options import Options, Request
from exactpos.certify.parts import Proved
from exactpos.certify.systems import system_of
from exactpos.checker import certificate as checker
from exactpos.checker import reading, sameness
from exactpos.checker.systems import parameters_of
from exactpos.errors import Fault, InputError, NoCertificate, located
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import nodes
from exactpos.exact.expressions.parser import parse
from exactpos.exact.matrices.matrix import Matrix
from exactpos.models import Model
from exactpos.readers.modelling import bare_matrix, time_named
from exactpos.serialize.values import to_json
from exactpos.words import printable


@dataclass(frozen=True)
class Verification:
    """What is proved, or why nothing is. `warnings` names the options that had no effect."""

    holds: bool
    message: str
    file: str
    warnings: list[str]


def accepted(subject: Model | Matrix, proved: Proved) -> dict[str, Any]:
    """The certificate, once the checker has accepted it."""
    if isinstance(subject, Model) and not all(re.fullmatch(r"[^\W\d]\w*", name) for name in subject.parameters):
        raise NoCertificate("the checker takes only names that are made of letters, digits and _")
    parts = {"system": system_of(subject), "claim": to_json(proved.claim), "proof": to_json(proved.proof)}
    certificate = {"format": checker.FORMAT, "version": checker.VERSION, **parts}
    status, message, imprecise = checker.examine(certificate)
    if imprecise:
        raise NoCertificate(
            "the proof rests on an irrational number being exactly 0, or very near it, which the checker's "
            "enclosures cannot show"
        )
    if status == checker.UNREADABLE:
        raise NoCertificate(f"the checker would not take it, since {message}")
    if status != checker.PROVED:
        if isinstance(subject, Model) and any(node.op == "root" for tree in subject.trees for node in nodes(tree)):
            raise NoCertificate("the checker takes no CRootOf among the entries")
        raise Fault(f"the checker rejects our own proof: {message}")
    return certificate


def as_bytes(certificate: Mapping[str, Any]) -> bytes:
    """One line for each part, so that the claim can be read without a tool."""
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in certificate.items())
    return ("{" + ",\n ".join(lines) + "}\n").encode()


def _opened(certificate: object) -> Any:
    if not isinstance(certificate, str | os.PathLike):
        return certificate
    try:
        return reading.load(os.fspath(certificate))
    except reading.Unreadable as reason:
        raise InputError(str(reason)) from None


def _mismatch(stored: Mapping[str, Any], subject: Model | Matrix) -> str | None:
    """Why a valid certificate's system is not the given one. Both are read by the checker, and by nothing else."""
    own = system_of(subject)
    for name in sorted({*parameters_of(dict(stored))} - {*parameters_of(own)}):
        with contextlib.suppress(InputError):
            if parse(name) != expr.name(name):
                return f'the proof is about a parameter named "{printable(name, 40)}", which here means something else'
    try:
        key = sameness.difference(own, dict(stored))
    except reading.Unreadable as reason:
        raise InputError(f"the two systems cannot be compared, since {reason}") from None
    return key and f'the proof is about another system, which differs in "{key}"'


def _unmet(stored: Mapping[str, Any], time: str | None, expect: Mapping[str, Any]) -> str | None:
    """Why a valid certificate is not the one that was expected."""
    if time and (own := stored["system"].get("time", time)) != time:
        return f"the proof is about a system in {own} time"
    for key, wanted in expect.items():
        if key not in stored["claim"]:
            return f'the claim has no "{key}"; its keys are {", ".join(stored["claim"])}'
        claimed = json.dumps(stored["claim"][key], ensure_ascii=False)
        spellings = [json.dumps(wanted, ensure_ascii=False, default=str)]
        if isinstance(wanted, str):
            with contextlib.suppress(ValueError, RecursionError):
                spellings.append(json.dumps(json.loads(wanted), ensure_ascii=False))
        if claimed not in spellings:
            return f"the claim has {key} = {printable(claimed, 200)}, and {printable(str(wanted), 200)} was expected"
    return None


def verified(certificate: object, system: object, expect: Mapping[str, object], options: Options) -> Verification:
    name = printable(os.fspath(certificate)) if isinstance(certificate, str | os.PathLike) else ""
    with located(name):
        status, message, _ = checker.examine(stored := _opened(certificate))
        if status == checker.UNREADABLE:
            raise InputError(message)
    time, given, warnings = time_named(options.get("time")), None, []
    if system is None:
        warnings = [f"--{key} does nothing without --system" for key in ("assume", "set", "negate") if options.get(key)]
    else:
        request, kind = Request.of(system, options), stored["claim"].get("kind")
        given = (
            bare_matrix(request.problem, request.changes) if kind == "irank" else request.model(gains=kind == "gain")
        )
    if status != checker.PROVED:
        return Verification(False, message, name, warnings)
    if time and "time" not in stored["system"]:
        warnings.append("--time does nothing, since an I-rank has no time")
    reason = (given is not None and _mismatch(stored["system"], given)) or _unmet(stored, time, expect)
    return Verification(not reason, reason or message, name, warnings)
