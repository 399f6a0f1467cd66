"""Certificates: writing the system into one, and handing one to the checker."""

import contextlib
import json
import os
import re
from collections.abc import Mapping
from typing import Any

from exactpos.checker import certificate as checker
from exactpos.checker import reading, sameness
from exactpos.checker.systems import parameters_of
from exactpos.errors import Fault, InputError, NoCertificate
from exactpos.exact import expr
from exactpos.exact.expr import nodes
from exactpos.exact.matrix import Decimals, Matrix
from exactpos.exact.parser import parse
from exactpos.models import Model
from exactpos.models.base import GAIN_BOUNDS
from exactpos.render.answer import Answer
from exactpos.render.jsonform import to_json
from exactpos.render.words import printable

# A larger matrix that is mostly zeros is written as a list of its entries.
_DENSE_ENTRIES = 2_500


def _matrix(matrix: Matrix) -> Any:
    texts = matrix.values.fractions() if isinstance(matrix.values, Decimals) else map(to_json, matrix.values)
    cells = zip(matrix.row.tolist(), matrix.col.tolist(), texts)
    if matrix.rows * matrix.cols <= max(_DENSE_ENTRIES, 2 * len(matrix.values)):
        table = [["0"] * matrix.cols for _ in range(matrix.rows)]
        for i, j, text in cells:
            table[i][j] = text
        return table
    entries = [[i + 1, j + 1, text] for i, j, text in cells]
    return {"rows": matrix.rows, "columns": matrix.cols, "entries": entries}


def system_of(subject: Model | Matrix) -> dict[str, Any]:
    """The unreduced model, under the keys of its problem file."""
    if isinstance(subject, Matrix):
        return {"A": _matrix(subject)}
    system: dict[str, Any] = {"model": subject.kind, "time": subject.time}
    for key in sorted(subject.matrices):
        matrix = subject.matrices[key]
        system[key] = (
            to_json(subject.listed(key) if key in subject.lists else matrix)
            if key in (*subject.lists, *GAIN_BOUNDS)
            else _matrix(matrix)
        )
    return system | ({"assume": to_json(subject.assumptions)} if subject.assumptions else {})


def certificate_of(answer: Answer, subject: Model | Matrix | None) -> dict[str, Any]:
    """The certificate, once the checker has accepted it."""
    if answer.uncertified or subject is None or answer.holds is None:
        raise NoCertificate(answer.uncertified or "the question is undecided")
    if isinstance(subject, Model) and not all(re.fullmatch(r"[^\W\d]\w*", name) for name in subject.parameters):
        raise NoCertificate("the checker takes only names that are made of letters, digits and _")
    parts = {"system": system_of(subject), "claim": to_json(answer.claim), "proof": to_json(answer.proof)}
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


def opened(certificate: Any) -> Any:
    if not isinstance(certificate, str | os.PathLike):
        return certificate
    try:
        return reading.load(os.fspath(certificate))
    except reading.Unreadable as reason:
        raise InputError(str(reason)) from None


def mismatch(stored: Mapping[str, Any], subject: Model | Matrix) -> str | None:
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


def unmet(stored: Mapping[str, Any], time: str | None, expect: Mapping[str, Any]) -> str | None:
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
