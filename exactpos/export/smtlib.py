"""A statement as an SMT-LIB script, which asserts that it fails."""

import textwrap
from collections.abc import Sequence
from fractions import Fraction

from exactpos.export.printing import Printer
from exactpos.export.statements import Statement
from exactpos.export.terms import Term, atoms_in

_DECAY = "Trusted: a positive matrix with v > 0 and Mv < 0 is stable (Yang and Hu 2020, Theorem 2)."


class _Smt(Printer):
    def number(self, x: Fraction) -> str:
        size = f"{abs(x.numerator)}" if x.denominator == 1 else f"(/ {abs(x.numerator)} {x.denominator})"
        return f"(- {size})" if x < 0 else size

    def operation(self, term: Term) -> str:
        return f"({'/ 1' if term.op == '/' else term.op} {' '.join(self.texts[part] for part in term.parts)})"

    def comparison(self, text: str, op: str) -> str:
        return f"({ {'Eq': '=', 'Ne': 'distinct'}.get(op, op) } {text} 0)"

    def joined(self, connective: str, parts: Sequence[str], line_break: str) -> str:
        if not parts:
            return "true" if connective == "and" else "false"
        return "(" + line_break.join([{"implies": "=>", "iff": "="}.get(connective, connective), *parts]) + ")"


def script(statement: Statement) -> str:
    printer = _Smt(atom.term for part in (*statement.hypotheses, statement.goal) for atom in atoms_in(part))
    remarks = [*statement.remarks, _DECAY] if statement.decay else statement.remarks
    lines = [f"; {line}" for remark in remarks for line in textwrap.wrap(remark, 110)]
    lines += ["; The answer is unsat exactly if the claim's inequalities hold.", "(set-logic QF_NRA)"]
    lines += [f"(declare-const {own.name} Real)" for own in statement.variables]
    lines += [f"(define-fun {name} () Real {text})" for name, text in printer.definitions]
    lines += [f"(assert {printer.formula(hypothesis)})" for hypothesis in statement.hypotheses]
    return "\n".join([*lines, f"(assert (not {printer.formula(statement.goal)}))", "(check-sat)", ""])
