"""A diagonal Lyapunov matrix."""

from exactpos.stability.criteria.lyapunov import DiagonalLyapunov, NoLyapunov, form
from exactpos.stability.criteria.methods import Trials
from exactpos.typeset.steps import Step, details, say, show

_SHOWN_STATES = 12


def steps(found: DiagonalLyapunov | NoLyapunov, trials: Trials) -> list[Step]:
    name = "AᵀPA - P" if trials.shift else "AᵀP + PA"
    theorem = say(
        f"Stability is equivalent to a positive diagonal $P$ for which ${name}$ is negative definite",
        source=f"Gao et al. 2005, Lemma {4 if trials.shift else 2}",
    )
    if isinstance(found, NoLyapunov):
        reason = say(f"No such $P$ exists: this $x ≥ 0$ has $Mx ≥ 0$, so $xᵀ({name})x ≥ 0$ for every one.")
        return [theorem, reason, show("x = {}", found.transposed.covector() or [])]
    shown: list[Step] = [
        theorem,
        say("From $d, w > 0$ with $Md < 0$ and $Mᵀw < 0$, take $p_i = w_i/d_i$:"),
        show("d = {},   w = {},   P = diag{}", found.d, found.w, found.p),
    ]
    if trials.matrix.rows <= _SHOWN_STATES:
        shown += details(show(name + " = {}", form(trials.matrix, trials.shift, found.p)))
    ending = f"${name}$ is a symmetric Metzler matrix that sends $d$ below 0. So it is negative definite, and the "
    return [*shown, say(ending + "system is stable.")]
