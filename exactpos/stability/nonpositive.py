"""Verdicts on systems that are not positive, where the cheap tests are false: s³ + s² + s + 2 is unstable."""

import functools
import random
from dataclasses import dataclass
from typing import Any

from exactpos.errors import Undecided
from exactpos.exact import expr
from exactpos.exact.blocks import blocks
from exactpos.exact.determinants import determinant
from exactpos.exact.expr import HALF, ONE, ZERO
from exactpos.exact.matrix import Matrix
from exactpos.models import IntervalModel, Model
from exactpos.models.base import comparison
from exactpos.render.steps import Step, details, say, show
from exactpos.stability.irrational import classify
from exactpos.stability.quadratic import inertia
from exactpos.stability.rootcount import locate
from exactpos.stability.subject import Subject
from exactpos.stability.witness import VERDICTS

# Up to this size the characteristic polynomial is tried first, as the most readable proof.
_SMALL = 12


@dataclass(frozen=True)
class Decision:
    """A verdict with its proof and steps. `refuted` marks an open verdict where some member is still not stable."""

    verdict: str
    proof: Any
    steps: list[Step]
    blamed: tuple[int, ...] = ()
    refuted: bool = False
    finding: Any = None


def _by_comparison(majorant: Matrix, model: Model) -> Decision | None:
    finding = classify(majorant, model.shift)
    if finding.verdict != "stable":
        return None
    v = finding.worst[1].vector
    steps: list[Step] = [
        say(
            f"Absolute values{' off the diagonal' * model.continuous} give a positive system that bounds this one, "
            "with the matrix"
        ),
        show("N = {}", majorant),
        say(f"This $v > 0$ has $Nv < {0 if model.continuous else 'v'}$, so both are stable."),
        show("v = {}", v),
    ]
    return Decision("stable", {"method": "comparison", "v": v}, steps)


def _irreducible(matrix: Matrix, model: Model) -> Decision:
    if matrix.rows > _SMALL:
        if decision := _by_comparison(comparison(matrix, model.continuous), model):
            return decision
        if found := inertia(matrix, not model.continuous):
            form = "-(AᵀP + PA)" if model.continuous else "P - AᵀPA"
            kind = "positive definite" if found[0] == "stable" else "not positive semidefinite"
            reason = (
                f"A symmetric $P$ that is {kind} makes ${form}$ diagonally dominant, which by Lyapunov's theorem "
                "proves the verdict. The certificate holds $P$."
            )
            return Decision(*found, [say(reason)])
    verdict, steps = locate(Subject.of(matrix, ZERO), not model.continuous)
    return Decision(verdict, {"method": "roots"}, steps)


def any_matrix(matrix: Matrix, model: Model) -> Decision:
    """The verdict on any real matrix, in the model's time, block by block."""
    if matrix.rows > _SMALL and (decision := _by_comparison(comparison(matrix, model.continuous), model)):
        return decision
    parts, failure = blocks(matrix), None
    found: list[Decision | None] = []
    for states in parts:
        try:
            found.append(_irreducible(matrix.principal(states), model))
        except Undecided as error:
            found.append(None)
            failure = error
    decided = [(states.tolist(), decision) for states, decision in zip(parts, found) if decision]
    verdict = max((decision.verdict for _, decision in decided), key=VERDICTS.index, default="stable")
    if failure and verdict != "unstable":
        raise failure
    worst = [(states, decision) for states, decision in decided if decision.verdict == verdict]
    blamed = tuple(sorted({i % model.states for states, _ in worst for i in states})) if verdict != "stable" else ()
    if len(parts) == 1:
        return Decision(verdict, worst[0][1].proof, worst[0][1].steps, blamed)
    steps: list[Step] = [
        say(f"The matrix falls into {len(parts):,} irreducible blocks, whose eigenvalues together are its own.")
    ]
    for k, (states, decision) in enumerate((decided if verdict != "unstable" else worst)[:12]):
        own = [say("Take the block of the rows {}.", [i + 1 for i in states]), *decision.steps]
        steps += own if k < 3 else details(*own)
    proofs = [{"states": (states + 1).tolist(), "proof": d and d.proof} for states, d in zip(parts, found)]
    return Decision(verdict, {"method": "blocks", "blocks": proofs}, steps, blamed)


def _by_members(model: IntervalModel) -> Decision | None:
    """Look among the bounds, the centre and some corners for members of both kinds."""
    rng, spread = random.Random(0), model.reduced - model.lowest
    offsets = [spread.map(functools.partial(expr.mul, t)) for t in (ONE, ZERO, HALF)]
    offsets += [
        spread.map(lambda gap: gap if rng.random() < 0.5 else ZERO) for _ in range(30 if model.states <= _SMALL else 0)
    ]
    members: dict[bool, tuple[Matrix, Decision]] = {}
    for offset in offsets:
        decision = any_matrix(member := model.lowest + offset, model)
        members.setdefault(decision.verdict == "stable", (member, decision))
        if len(members) == 2:
            break
    if False not in members:
        return None
    steps: list[Step] = []
    for stable, (member, decision) in members.items():
        steps += [
            say(f"This member is {'stable' if stable else 'not stable'}:"),
            show("A = {}", member),
            *details(*decision.steps),
        ]
    proof = {"route": "members", "members": [{"A": member, "proof": d.proof} for member, d in members.values()]}
    return Decision("depends" if len(members) == 2 else "undecided", proof, steps, refuted=True)


def decide(model: Model) -> Decision:
    """The verdict on a model without parameters whose state matrices are not positive."""
    if matrix := model.first_order():
        decision = any_matrix(matrix, model)
        lifted: list[Step] = [say("The state and its past values together advance by"), show("{}", matrix)] * (
            model.kind == "delay"
        )
        proof = {"route": "first-order", "matrix": decision.proof}
        return Decision(decision.verdict, proof, [*lifted, *decision.steps], decision.blamed)
    if bounded := _by_comparison(model.majorant(), model):
        return Decision("stable", {"route": "majorant", "v": bounded.proof["v"]}, bounded.steps)
    if isinstance(model, IntervalModel):
        if sampled := _by_members(model):
            return sampled
    elif model.states <= 100:
        subject = Subject.of(model.reduced, model.shift)
        value = determinant([[-x for x in row] for row in subject.table])
        if subject.sign(value) < 0:
            reason = (
                "With $M$ built as for a positive system, $det(-M) = {} < 0$. So the characteristic function "
                "changes sign on the real axis, where a root means growth."
            )
            return Decision("unstable", {"route": "determinant"}, [say(reason, value)])
    raise Undecided(f'no theorem here decides the model "{model.kind}" when it is not positive')
