"""The referee's report: each claim, where it is printed, and the printed value beside the true one."""

import collections
import itertools

from exactpos.claims.audit import Audit, Checked
from exactpos.claims.comparisons import Grade
from exactpos.explain.claims.comparisons import sides
from exactpos.explain.claims.quantities import NAMES
from exactpos.explain.models.base import notation
from exactpos.explain.models.companion import polynomial_read
from exactpos.models import Time
from exactpos.models.companion import Companion
from exactpos.readers import Problem
from exactpos.typeset.steps import Derivation, Heading, Listing, Step, details, say, show, side_by_side
from exactpos.typeset.terminal import inline
from exactpos.typeset.values import is_matrix
from exactpos.words import counted, enumerated

_LEGEND = say(
    "Each printed value is compared with the true one in exact arithmetic. It is exact if they are equal; rounded "
    "if it is the true one rounded or cut off; close if it is within 5 units of its last digit and within 1%, as "
    "when the inputs were rounded; and else wrong. Digits that end in … are cut off. $M$ is the reduced matrix, "
    "less $I$ in discrete time."
)


def _what(checked: Checked) -> str:
    keys = [key for key in ("index", "columns", "step", "want", "feedback") if key in checked.keys]
    words = ", ".join([NAMES[checked.quantity], *(f"{key} {checked.keys[key]}" for key in keys)])
    return f"{checked.where} ({words})" if checked.where else words


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def differences(checked: Checked) -> list[str]:
    """Each as one line of plain text."""
    return [f"{inline(place)}: {inline(text)}" for place, text in sides(checked.comparison).differences]


def _entry(checked: Checked) -> list[Step]:
    """What is wrong or open comes whole; of the rest, the terminal gives one line unless asked for every step."""
    (printed, true, rows), grade = sides(checked.comparison), checked.comparison.grade
    heading, rows = Heading(f"{_capitalised(_what(checked))}: {grade}.", minor=True), list(rows[:20])
    if checked.erratum is not None:
        rows.append((say("erratum"), say("{}", checked.erratum)))
        if checked.is_surprising:
            rows.append((say("but"), say("the printed value is not wrong")))
    values: Step
    if is_matrix(printed):
        values = show("{} {}", "printed:", printed)
        if grade is not Grade.EXACT:
            values = show("{} {}   {} {}", "printed:", printed, "true:", true)
    elif rows or not grade.is_right:
        return [heading, Listing([(say("printed"), say("{}", printed)), (say("in truth"), say("{}", true)), *rows])]
    else:
        values = say("Printed: {}.", printed) if grade is Grade.EXACT else say("Printed: {}. True: {}.", printed, true)
    return [heading, values, Listing(rows)] if rows else [heading, *details(values)]


def _summary(audit: Audit) -> list[Step]:
    counts = collections.Counter(checked.comparison.grade for checked in audit.claims)
    tally = enumerated([f"{counts[grade]} {grade}" for grade in Grade if counts[grade]])
    files = len({id(checked.problem) for checked in audit.claims})
    steps: list[Step] = [say(f"{counted(len(audit.claims), 'claim')} in {counted(files, 'file')}: {tally}.")]
    if known := sum(checked.erratum is not None and checked.is_wrong for checked in audit.claims):
        every = known == counts[Grade.WRONG]
        steps.append(
            say("Every wrong one has its erratum." if every else f"Of the wrong ones, {known} have an erratum.")
        )
    surprises = [
        (say("wrong" if own.is_wrong else "false erratum"), say("{}: {}", own.problem.origin, _what(own)))
        for own in audit.claims
        if own.is_surprising
    ]
    if surprises:
        steps.append(Listing(surprises[:30]))
    if audit.skipped:
        verb = "was" if audit.skipped == 1 else "were"
        steps.append(say(f"{counted(audit.skipped, 'file')} without claims {verb} skipped."))
    return steps


def _system(problem: Problem) -> list[Step]:
    kind = [] if problem.model == "standard" else [problem.model]
    if problem.time:
        kind.append(f"{problem.time} time")
    parts = [
        show("{} = {}", key, m) if len(key) > 5 else show(notation(key) + " = {}", m)
        for key, m in problem.matrices.items()
    ]
    if kind:
        parts.append(show("{}", ", ".join(kind)))
    steps = details(side_by_side(parts))
    if problem.model == "companion":
        companion = Companion(problem.time or Time.CONTINUOUS, problem.matrices)
        steps.append(say("{}.", _capitalised(polynomial_read(companion))))
    return steps


def derivation(audit: Audit) -> Derivation:
    summary, steps, wrong = _summary(audit), list[Step](), []
    for _, group in itertools.groupby(audit.claims, lambda checked: id(checked.problem)):
        problem = (own := list(group))[0].problem
        heading = problem.source or problem.title or problem.origin
        named = f"{problem.title} ({problem.origin})" if problem.source and problem.title else problem.origin
        steps.append(Heading(heading))
        if named != heading:
            steps.append(say("{}", named))
        steps += [*_system(problem), *(step for checked in own for step in _entry(checked))]
        if slips := [checked for checked in own if checked.is_wrong]:
            news = dict.fromkeys(_what(c) for c in slips if not c.where or c.where not in heading)
            wrong.append((say("{}", heading), say("{}", "; ".join(news) or problem.title or "see below")))
    opening = details(summary[0], _LEGEND)
    if wrong:
        opening += details(Heading("Where something is wrong"), Listing(wrong))
    return Derivation("Audit of printed values", summary, opening + steps)
