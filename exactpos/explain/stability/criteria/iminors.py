"""The I-rank test."""

from exactpos.stability.criteria.iminors import IMinorPath
from exactpos.stability.criteria.methods import Trials
from exactpos.typeset.steps import Step, details, say, show

_SHOWN_STATES = 6


def steps(found: IMinorPath, trials: Trials) -> list[Step]:
    shown: list[Step] = [
        say(
            "Stability is equivalent to a positive I-rank of $S$, which is $M$ stacked on $-I$",
            source="Yang and Hu 2020, Theorem 6",
        ),
        say("That I-rank is 1 or 0, and any one path of I-minors tells which."),
        *details(say("Eliminate the first column each time, scale the rows, and drop those that the others imply:")),
    ]
    if trials.matrix.rows <= _SHOWN_STATES:
        shown += details(*(show(f"S_{k} = {{}}", minor) for k, minor in enumerate(found.minors, 1)))
    outcome = "is not I-definite: the I-rank is 0, and the system is not"
    if found.stable:
        outcome = "is I-definite: the I-rank is 1, and the system is"
    return [*shown, say(f"The last I-minor, the column {{}}, {outcome} stable.", found.column)]
