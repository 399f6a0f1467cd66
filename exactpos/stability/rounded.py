"""Whether a verdict holds for every matrix that rounds to the one that was printed."""

from collections.abc import Collection
from dataclasses import replace

from flint import fmpq

from exactpos.errors import InputError, Undecided
from exactpos.exact import expr
from exactpos.exact.expr import HALF, ZERO
from exactpos.exact.matrix import Matrix
from exactpos.exact.parser import last_place
from exactpos.models import IntervalModel, Ladder, Model
from exactpos.models.base import comparison
from exactpos.render.answer import Answer
from exactpos.render.steps import Heading, Step, details, say, show
from exactpos.stability.check import check
from exactpos.stability.quadratic import inertia

PORTS = ("B", "C", "D", "K_min", "K_max")


def _radii(key: str, matrix: Matrix) -> Matrix:
    """Half a unit of each entry's last digit."""
    if matrix.written is None:
        raise InputError(
            f"--rounded needs the entries as they were written, but {key} holds binary floats, which have no last digit"
        )
    radii: dict[tuple[int, int], fmpq] = {}
    for i, j, text in zip(matrix.row.tolist(), matrix.col.tolist(), matrix.written):
        if (unit := last_place(text)) is None and "." in text:
            raise InputError(
                f'{key}, row {i + 1}, column {j + 1}: --rounded cannot tell how "{text[:40]}" was rounded; write '
                "one decimal"
            )
        radii[i, j] = (unit or ZERO) / 2
    return Matrix.from_entries(matrix.shape, radii)


def _verdict(model: Model) -> str:
    return str(check(model, ()).facts["verdict"])


def robustness(model: Model, verdict: str, radii: dict[str, Matrix]) -> tuple[bool | None, list[Step]]:
    if not any(len(radius.values) for radius in radii.values()):
        return True, [say("No entry is written with a decimal point, so none counts as rounded.")]
    if isinstance(model, Ladder):
        return True, [say("Rounding keeps every resistance and capacitance positive, and every such ladder is stable.")]
    low = model.with_matrices(**{key: model.matrices[key] - radius for key, radius in radii.items()})
    high = model.with_matrices(**{key: model.matrices[key] + radius for key, radius in radii.items()})
    if model.kind == "companion":
        low, high = high, low
    steps: list[Step] = details(
        say("The reduced matrices that round to this one lie between"), show("{},   {}", low.lowest, high.reduced)
    )
    # Rounding changes no sign. So in a positive system the extreme matrices decide (Mitkowski 2000, Theorem 1).
    extremes = check(high if verdict == "stable" else low, ()) if not isinstance(model, IntervalModel) else None
    if extremes and extremes.proof["route"] == "positive":
        same = (extremes.facts["verdict"] == "stable") == (verdict == "stable")
        which = "largest" if verdict == "stable" else "smallest"
        outcome = "stable" if extremes.facts["verdict"] == "stable" else "not stable"
        return same, [
            *steps,
            say(f"The {which} of the matrices that round to it is {outcome}", source="Mitkowski 2000, Theorem 1"),
        ]
    if isinstance(model, IntervalModel):  # Here "stable" speaks of all members, so the widest and narrowest decide.
        outer, inner = (high, low) if verdict == "stable" else (low, high)
        bounds = {"A_min": inner.lowest, "A_max": outer.reduced}
        if check(model, ()).proof["route"] == "positive":
            bounds["A_min"] = low.lowest
        elif verdict != "stable":
            return None, steps
        found = _verdict(model.with_matrices(**bounds))
        return None if found == "undecided" else (found == "stable") == (verdict == "stable"), steps
    ends = [end.first_order() for end in (low, high)]
    if ends[0] and ends[1]:
        radius = (ends[1] - ends[0]).map(lambda gap: expr.mul(HALF, gap))
        if inertia(ends[0] + radius, not model.continuous, radius):
            return True, [*steps, say("One quadratic Lyapunov function proves the verdict for all of them.")]
        box = check(IntervalModel(model.time, {"A_min": ends[0], "A_max": ends[1]}), ())
        found = box.facts["verdict"]
        return True if found == "stable" else False if found == "depends" else None, steps
    # Every entry moves away from zero, but for a free diagonal, which moves up.
    widest = {
        key: comparison(matrix, free_diagonal) + radii[key] for key, matrix, free_diagonal in model.state_matrices()
    }
    return _verdict(model.with_matrices(**widest)) == "stable" or None, steps


def with_robustness(answer: Answer, model: Model, fixed: Collection[str]) -> Answer:
    """The answer with the key `robust`. `fixed` names the parameters that were set."""
    radii = {key: _radii(key, matrix) for key, matrix in model.matrices.items() if key not in PORTS}
    verdict = answer.facts["verdict"]
    robust: bool | None = None
    steps: list[Step] = []
    if verdict != "undecided":
        try:
            robust, steps = robustness(model, verdict, radii)
        except Undecided as reason:
            steps = [say("The reason: {}.", str(reason))]
    state = "stable" if verdict == "stable" else "not stable"
    sentence = {
        True: f"Every system that rounds to this one is {state} too.",
        False: "Rounding matters: of the systems that round to this one, some are stable and some are not.",
        None: "Whether rounding could change this is undecided.",
    }[robust]
    if isinstance(model, IntervalModel) and robust is not None:
        sentence = {
            (True, True): "Every interval that rounds to this one has only stable members too.",
            (True, False): "Every interval that rounds to this one has a member that is not stable.",
        }.get((robust, verdict == "stable"), "Rounding decides whether every member is stable.")
    sentence += " The values of --set count as exact." * bool(fixed)
    old = answer.derivation
    derivation = replace(
        old, answer=[*old.answer, say(sentence)], steps=[*old.steps, *details(Heading("Rounding")), *steps]
    )
    return replace(answer, facts={**answer.facts, "robust": robust}, derivation=derivation)
