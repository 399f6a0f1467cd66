"""What was read, so that a user can see a misread; and the answers that have no derivation."""

from exactpos.exact.matrices.matrix import Matrix
from exactpos.explain.models.companion import polynomial_read
from exactpos.models import Model
from exactpos.models.companion import Companion
from exactpos.readers import Problem
from exactpos.typeset.steps import Derivation, say
from exactpos.typeset.terminal import wrapped
from exactpos.words import counted, enumerated

_ORIGINS = {"-": "standard input", "": "the input"}


def notes_on(problem: Problem, system: Model | Matrix) -> tuple[str, ...]:
    return (*problem.notes, polynomial_read(system)) if isinstance(system, Companion) else problem.notes


def what_was_read(problem: Problem, system: Model | Matrix) -> str:
    if not (notes := notes_on(problem, system)) and not problem.origin:
        return ""
    matrices, lists = (system.matrices, system.lists) if isinstance(system, Model) else ({"A": system}, ())
    sizes = [
        counted(max(m.shape), key[:-1]) if key in lists else f"{key} is {m.rows}×{m.cols}"
        for key, m in matrices.items()
    ]
    parts = [enumerated(sizes, 6)]
    if problem.labels:
        parts.append(f"the states are {enumerated(problem.labels, 7)}")
    return "\n".join(wrapped(f"Read {_ORIGINS.get(problem.origin, problem.origin)}: {'; '.join([*parts, *notes])}."))


def undecided(reason: str) -> Derivation:
    return Derivation("Undecided", [say("Undecided: {}.", reason)], [])


def refused(error: str) -> Derivation:
    return Derivation("Bad input", [say("error: {}", error)], [])


def verified(valid: bool, message: str) -> Derivation:
    return Derivation("A certificate", [say("Proved: {}." if valid else "Not proved: {}.", message)], [])
