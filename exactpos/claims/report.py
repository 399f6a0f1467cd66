"""The referee's report: each claim, where it is printed, and the printed value beside the true one."""

import collections
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from exactpos.claims.forms import Finding
from exactpos.claims.numbers import VERDICTS
from exactpos.claims.quantities import QUANTITIES
from exactpos.models import MODELS
from exactpos.models.base import notation
from exactpos.readers import Problem
from exactpos.render.steps import Derivation, Heading, Listing, Step, details, say, show, side_by_side, when
from exactpos.render.terminal import inline
from exactpos.render.values import is_matrix
from exactpos.render.words import counted, enumerated

_LEGEND = say(
    "Each printed value is compared with the true one in exact arithmetic. It is exact if they are equal; rounded "
    "if it is the true one rounded or cut off; close if it is within 5 units of its last digit and within 1%, as "
    "when the inputs were rounded; and else wrong. Digits that end in … are cut off. $M$ is the reduced matrix, "
    "less $I$ in discrete time."
)


@dataclass(frozen=True)
class Checked:
    problem: Problem
    claim: Mapping[str, Any]
    finding: Finding

    @property
    def where(self) -> str:
        return str(self.claim.get("where", ""))

    @property
    def what(self) -> str:
        claim = self.claim
        keys = [key for key in ("index", "columns", "step", "want", "feedback") if key in claim]
        words = ", ".join([QUANTITIES[claim["quantity"]].words, *(f"{key} {claim[key]}" for key in keys)])
        return f"{self.where} ({words})" if self.where else words

    @property
    def is_surprising(self) -> bool:
        return self.finding.verdict != "undecided" and (self.finding.verdict == "wrong") != ("erratum" in self.claim)

    def facts(self) -> dict[str, Any]:
        finding = self.finding
        differences = [f"{inline(place)}: {inline(text)}" for place, text in finding.differences]
        own = {"file": self.problem.origin, "where": self.where, "quantity": self.claim["quantity"]}
        return own | {
            "exact": finding.exact,
            "verdict": finding.verdict,
            "differences": differences,
            "erratum": self.claim.get("erratum"),
        }


def _entry(checked: Checked) -> list[Step]:
    """What is wrong or open comes whole; of the rest, the terminal gives one line unless asked for every step."""
    finding, erratum = checked.finding, checked.claim.get("erratum")
    heading = Heading(f"{checked.what[0].upper()}{checked.what[1:]}: {finding.verdict}.", minor=True)
    rows = list(finding.differences[:20])
    rows += [(say("erratum"), say("{}", erratum))] * (erratum is not None)
    rows += [(say("but"), say("the printed value is not wrong"))] * (erratum is not None and checked.is_surprising)
    both = finding.verdict != "exact"
    if is_matrix(finding.printed):
        values: Step = show("{} {}" + "   {} {}" * both, "printed:", finding.printed, *["true:", finding.true] * both)
    elif rows or finding.verdict not in ("exact", "rounded"):
        return [
            heading,
            Listing([(say("printed"), say("{}", finding.printed)), (say("in truth"), say("{}", finding.true)), *rows]),
        ]
    else:
        values = say("Printed: {}." + " True: {}." * both, finding.printed, *[finding.true] * both)
    return [heading, values, Listing(rows)] if rows else [heading, *details(values)]


def _summary(results: Sequence[Checked], skipped: int) -> list[Step]:
    counts = collections.Counter(checked.finding.verdict for checked in results)
    tally = enumerated([f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]])
    files = len({id(checked.problem) for checked in results})
    known = sum("erratum" in checked.claim and checked.finding.verdict == "wrong" for checked in results)
    errata = (
        "Every wrong one has its erratum."
        if known == counts["wrong"]
        else f"Of the wrong ones, {known} have an erratum."
    )
    surprises = [
        (say("wrong" if c.finding.verdict == "wrong" else "false erratum"), say("{}: {}", c.problem.origin, c.what))
        for c in results
        if c.is_surprising
    ]
    return [
        say(f"{counted(len(results), 'claim')} in {counted(files, 'file')}: {tally}."),
        *when(known, say(errata)),
        *when(surprises, Listing(surprises[:30])),
        *when(skipped, say(f"{counted(skipped, 'file')} without claims {'was' if skipped == 1 else 'were'} skipped.")),
    ]


def _system(problem: Problem) -> Step:
    kind = [problem.model] * (problem.model != "standard") + [f"{problem.time} time"] * bool(problem.time)
    parts = [
        show("{} = {}", key, m) if len(key) > 5 else show(notation(key) + " = {}", m)
        for key, m in problem.matrices.items()
    ]
    return side_by_side(parts + [show("{}", ", ".join(kind))] * bool(kind))


def report(results: Sequence[Checked], skipped: int, digits: int) -> Derivation:
    summary, steps, wrong = _summary(results, skipped), list[Step](), []
    for _, group in itertools.groupby(results, lambda checked: id(checked.problem)):
        problem = (own := list(group))[0].problem
        heading = problem.source or problem.title or problem.origin
        named = f"{problem.title} ({problem.origin})" if problem.source and problem.title else problem.origin
        steps += [Heading(heading), *when(named != heading, say("{}", named)), *details(_system(problem))]
        if problem.model == "companion" and min(problem.matrices["coefficients"].shape) == 1:
            companion = MODELS["companion"](problem.time or "continuous", problem.matrices)
            steps += [say("{}.", remark[0].upper() + remark[1:]) for remark in companion.remarks()]
        steps += [step for checked in own for step in _entry(checked)]
        if slips := [checked for checked in own if checked.finding.verdict == "wrong"]:
            news = dict.fromkeys(c.what for c in slips if not c.where or c.where not in heading)
            wrong.append((say("{}", heading), say("{}", "; ".join(news) or problem.title or "see below")))
    opening = details(summary[0], _LEGEND, *when(wrong, Heading("Where something is wrong"), Listing(wrong)))
    return Derivation("Audit of printed values", summary, opening + steps, digits)
