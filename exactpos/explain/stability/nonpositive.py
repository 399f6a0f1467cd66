"""Verdicts on systems that are not positive."""

from exactpos.explain.stability.criteria.charpoly import listed
from exactpos.models import Model
from exactpos.stability.nonpositive.matrices import ByBlocks, Comparison, MatrixVerdict
from exactpos.stability.nonpositive.quadratic import Inertia
from exactpos.stability.nonpositive.rootcount import RootLocation
from exactpos.stability.nonpositive.systems import FirstOrder, Members, NegativeDeterminant, Route
from exactpos.stability.verdicts import Verdict
from exactpos.typeset.steps import Step, details, say, show

_ROUTH = {
    Verdict.STABLE: "All of it is positive, so every root has a negative real part.",
    Verdict.BOUNDARY: (
        "It is positive, but only after a derivative replaced a row of zeros. So the rightmost roots are on the "
        "imaginary axis."
    ),
    Verdict.UNSTABLE: "Not all of it is positive, so some root has a positive real part.",
}
_SCHUR_COHN = {
    Verdict.STABLE: "All lie between $-1$ and 1, so every root is inside the unit circle.",
    Verdict.BOUNDARY: (
        "Each lies between $-1$ and 1, or belongs to a polynomial that is its own reflection. So the outermost "
        "roots are on the unit circle."
    ),
    Verdict.UNSTABLE: "The last does not lie between $-1$ and 1, so some root is outside the unit circle.",
}


def _roots(found: RootLocation, model: Model) -> list[Step]:
    if model.continuous:
        is_whole = len(found.column) == len(found.coefficients)
        opening = f"The first column of its Routh-Hurwitz table {'is' if is_whole else 'begins with'}"
    else:
        is_whole = len(found.column) == len(found.coefficients) - 1
        opening = f"The reflection coefficients of the Schur-Cohn recursion {'are' if is_whole else 'begin with'}"
    return [
        say("The characteristic polynomial $s^n + … + a_1 s + a_0$ has the coefficients"),
        listed(found.coefficients),
        say(opening),
        show("{}", found.column),
        say((_ROUTH if model.continuous else _SCHUR_COHN)[found.verdict]),
    ]


def _comparison(found: Comparison, model: Model) -> list[Step]:
    values = "Absolute values off the diagonal" if model.continuous else "Absolute values"
    return [
        say(f"{values} give a positive system that bounds this one, with the matrix"),
        show("N = {}", found.majorant),
        say(f"This $v > 0$ has $Nv < {0 if model.continuous else 'v'}$, so both are stable."),
        show("v = {}", found.vector),
    ]


def _inertia(found: Inertia, model: Model) -> list[Step]:
    form = "-(AᵀP + PA)" if model.continuous else "P - AᵀPA"
    kind = "positive definite" if found.verdict is Verdict.STABLE else "not positive semidefinite"
    return [
        say(
            f"A symmetric $P$ that is {kind} makes ${form}$ diagonally dominant, which by Lyapunov's theorem "
            "proves the verdict. The certificate holds $P$."
        )
    ]


def _blocks(found: ByBlocks, model: Model) -> list[Step]:
    steps: list[Step] = [
        say(f"The matrix falls into {len(found.blocks):,} irreducible blocks, whose eigenvalues together are its own.")
    ]
    telling = [(rows, own) for rows, own in found.blocks if own]
    if found.verdict is Verdict.UNSTABLE:
        telling = [(rows, own) for rows, own in telling if own.verdict is Verdict.UNSTABLE]
    for k, (rows, own) in enumerate(telling[:12]):
        block = [say("Take the block of the rows {}.", [i + 1 for i in rows]), *_matrix(own, model)]
        steps += block if k < 3 else details(*block)
    return steps


def _matrix(found: MatrixVerdict, model: Model) -> list[Step]:
    match found:
        case Comparison():
            return _comparison(found, model)
        case Inertia():
            return _inertia(found, model)
        case RootLocation():
            return _roots(found, model)
        case ByBlocks():
            return _blocks(found, model)


def route_steps(route: Route, model: Model) -> list[Step]:
    steps: list[Step] = []
    match route:
        case FirstOrder():
            if model.kind == "delay":
                steps += [say("The state and its past values together advance by"), show("{}", route.matrix)]
            steps += _matrix(route.found, model)
        case Comparison():
            steps += _comparison(route, model)
        case Members():
            for member, found in route.members:
                state = "stable" if found.verdict is Verdict.STABLE else "not stable"
                steps += [say(f"This member is {state}:"), show("A = {}", member), *details(*_matrix(found, model))]
        case NegativeDeterminant():
            reason = (
                "With $M$ built as for a positive system, $det(-M) = {} < 0$. So the characteristic function "
                "changes sign on the real axis, where a root means growth."
            )
            steps.append(say(reason, route.value))
    return steps
