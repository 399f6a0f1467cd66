"""A statement as a Coq file that needs the standard library alone."""

import textwrap
from collections.abc import Sequence
from fractions import Fraction
from importlib import resources

from exactpos.export.cuts import Cuts
from exactpos.export.factors import factored
from exactpos.export.printing import Printer
from exactpos.export.statements import Decay, Statement
from exactpos.export.terms import Term, atoms_in, fraction_of, subterms, term

_GROUP = 12  # Coq takes a flat conjunction apart in time quadratic in its length.
_CONNECTIVES = {"and": "/\\", "or": "\\/", "implies": "->", "iff": "<->"}


class _Coq(Printer):
    """Terms read alike in Q and in R, but for the sign of equality."""

    equals = "="

    def number(self, x: Fraction) -> str:
        return str(x) if x >= 0 and x.denominator == 1 else f"({x})"

    def operation(self, term: Term) -> str:
        texts = [self.texts[part] for part in term.parts]
        return f"({term.op} {texts[0]})" if len(texts) == 1 else "(" + f" {term.op} ".join(texts) + ")"

    def comparison(self, text: str, op: str) -> str:
        if op == "Ne":
            return f"({text} < 0 \\/ {text} > 0)"
        return f"{text} {self.equals if op == 'Eq' else op} 0"

    def joined(self, connective: str, parts: Sequence[str], line_break: str) -> str:
        if not parts:
            return "True" if connective == "and" else "False"
        if connective == "not":
            return f"(~ {parts[0]})"
        if len(parts) > _GROUP:
            groups = [self.joined(connective, parts[k : k + _GROUP], " ") for k in range(0, len(parts), _GROUP)]
            return self.joined(connective, groups, line_break)
        return "(" + f"{line_break}{_CONNECTIVES[connective]} ".join(parts) + ")"


def _library(name: str) -> str:
    return resources.files(__package__).joinpath(f"{name}.v").read_text(encoding="ascii")


def _system_itself(decay: Decay) -> list[str]:
    rows, v = [list(map(term, row)) for row in decay.matrix.table()], list(map(term, decay.v))
    printer, n = _Coq([*v, *(x for row in rows for x in row)], "u"), len(v)
    lines = [_library("positive"), *(f"Definition {name} : Q := ({text})%Q." for name, text in printer.definitions)]
    listed = [f"[{'; '.join(printer.texts[x] for x in row)}]" for row in [*rows, v]]
    lines += ["Definition A : list (list Q) :=\n  [" + ";\n   ".join(listed[:-1]) + "]%Q."]
    lines += [f"Definition v : list Q := {listed[-1]}%Q.", ""]
    if decay.continuous:
        theorem, proof = "eigenvalues_have_negative_real_parts", f"(continuous_rule {n} A v)"
    else:
        rate = max(fraction_of(term(x)) / (fraction_of(own) or 1) for x, own in zip(decay.matrix.apply(v), v))
        theorem, proof = "trajectories_tend_to_zero", f"(discrete_rule {n} A v ({rate})%Q)"
    return [
        *lines,
        f"Theorem stable : {theorem} {n} (entry A).",
        f"Proof. apply {proof}; vm_compute; reflexivity. Qed.",
    ]


def _numbers(statement: Statement, printer: _Coq) -> list[str]:
    printer.equals = "=="
    lines = [_library("numbers"), *(f"Definition {name} : Q := Qred ({text})%Q." for name, text in printer.definitions)]
    lines += [f"Theorem claim :\n  {printer.formula(statement.goal)}%Q.", "Proof. by_computation. Qed.", ""]
    return lines + _system_itself(statement.decay) if statement.decay else lines


def _piece_by_piece(k: str, cuts: Cuts) -> list[str]:
    degree, texts = cuts.degree, [f"({point})" for point in cuts.points]
    lines = ["intros.", f"up_to {k} {texts[0]} (products 1 ({texts[0]} - {k}) 1 {degree}%nat O)."]
    for point, a, b in zip(cuts.points, texts, texts[1:]):
        hints = f"between {k} {a} {b} {degree}%nat"
        if point in cuts.roots:
            root, p = cuts.roots[point]
            hints = f"around {k} {root.name} {_Coq([p]).texts[p]} {a} {b} {degree - 1}%nat"
        lines.append(f"up_to {k} {b} ({hints}).")
    return [*lines, f"with_hints (products 1 ({k} - {texts[-1]}) 1 {degree}%nat O)."]


def _by_cancelling(statement: Statement, printer: _Coq) -> list[str]:
    terms = list(dict.fromkeys(atom.term for atom in atoms_in(statement.goal)))
    shared = "".join(f"let {name} := {text} in " for name, text in printer.definitions)
    hints = [
        f"  cancel ({shared}{printer.texts[own]}) [{'; '.join(factors)}];"
        for own, factors in factored(terms, [own.name for own in statement.variables]).items()
    ]
    return ["apart; try solve [exact I | lra];", *hints, "  nonlinear."]


def _reals(statement: Statement, printer: _Coq, roots: Sequence[Term]) -> list[str]:
    names = " ".join(own.name for own in statement.variables)
    lines = [_library("reals"), f"Theorem claim : forall {names} : R,"]
    lines += [f"  let {name} := {text} in" for name, text in printer.definitions]
    lines += [f"  {printer.formula(hypothesis)} ->" for hypothesis in statement.hypotheses]
    is_linear = all(
        own.op != "/" and sum(part.value is None for part in own.parts) < 2 for own in subterms(roots) if own.op in "*/"
    )
    if statement.cuts:
        steps = _piece_by_piece(statement.variables[0].name, statement.cuts)
    else:
        steps = ["by_arithmetic lra."] if is_linear else _by_cancelling(statement, printer)
    lines += [f"  {printer.formula(statement.goal)}.", "Proof.", f"  cbv zeta. intros {names}."]
    return [*lines, *(f"  {step}" for step in steps), "Qed."]


def source(statement: Statement) -> str:
    roots = [atom.term for part in (*statement.hypotheses, statement.goal) for atom in atoms_in(part)]
    remarks = "\n   ".join(line for remark in statement.remarks for line in textwrap.wrap(remark, 110))
    body = _reals(statement, _Coq(roots), roots) if statement.variables else _numbers(statement, _Coq(roots))
    return "\n".join([f"(* {remarks} *)", *body, ""])
