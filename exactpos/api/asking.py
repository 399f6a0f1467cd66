"""What all questions share: the options, the time-out, and the way from a system to a result."""

import functools
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypedDict, TypeVar

from exactpos import limits
from exactpos.api.results import Result
from exactpos.api.system import System, changes_of, portable, problem_of
from exactpos.errors import InputError, Undecided, located, suggestion
from exactpos.exact.matrix import Matrix
from exactpos.models import Model
from exactpos.readers import Problem
from exactpos.readers.modelling import Changes, build, remarks
from exactpos.render.answer import Answer, undecided
from exactpos.render.terminal import wrapped
from exactpos.render.words import counted, enumerated, printable

_R = TypeVar("_R", bound=Result)


class Options(TypedDict, total=False):
    """The keywords that every function takes, as the commands take --time, --assume and so on."""

    time: str | None
    assume: Any
    set: Any
    negate: bool
    digits: int
    timeout: float | None


@dataclass(frozen=True)
class Request:
    """A system with the options that change it, converted once."""

    problem: Problem
    changes: Changes
    symbols: dict[str, Any]
    digits: int
    ready: Model | None

    @staticmethod
    def of(system: Any, options: Options) -> "Request":
        problem = problem_of(system)
        symbols, assume, values = dict(problem.symbols), options.get("assume", ()), options.get("set")
        changes = changes_of(problem, options.get("time"), assume, values, bool(options.get("negate")), symbols)
        if more := remarks(problem, changes):
            problem = replace(problem, notes=tuple(dict.fromkeys([*problem.notes, *more])))
        unchanged = isinstance(system, System) and not options.keys() - {"digits", "timeout"}
        return Request(
            problem, changes, symbols, checked_digits(options.get("digits", 4)), system._model if unchanged else None
        )

    def model(self, *, gains: bool = False, extra: Collection[str] = ()) -> Model:
        return self.ready if self.ready and not gains else build(self.problem, self.changes, gains=gains, extra=extra)

    def reading(self, subject: Model | Matrix | None) -> str:
        """What was read, so that a user can see a misread."""
        problem = self.problem
        if subject is None or not (problem.origin or problem.notes):
            return ""
        matrices = subject.matrices if isinstance(subject, Model) else {"A": subject}
        lists = subject.lists if isinstance(subject, Model) else ()
        sizes = [
            counted(max(m.shape), key[:-1]) if key in lists else f"{key} is {m.rows}×{m.cols}"
            for key, m in matrices.items()
        ]
        parts = [
            enumerated(sizes, 6),
            *[f"the states are {enumerated(problem.labels, 7)}"] * bool(problem.labels),
            *problem.notes,
        ]
        name = {"-": "standard input", "": "the input"}.get(problem.origin, problem.origin)
        return "\n".join(wrapped(f"Read {name}: {'; '.join(parts)}."))


def checked_digits(digits: Any) -> int:
    if not isinstance(digits, int) or not 0 <= digits <= limits.SHOWN_DIGITS:
        raise InputError(f"--digits must be a whole number from 0 to {limits.SHOWN_DIGITS:,}")
    return digits


def checked_want(want: str) -> str:
    if want not in (wants := ("positive-stable", "stable", "positive")):
        raise InputError(f'--want cannot be "{want}": {suggestion(str(want), wants)}')
    return want


def check_keywords(options: Mapping[str, Any], *own: str) -> None:
    for key in options.keys() - {*Options.__annotations__, *own}:
        raise TypeError(f'unexpected keyword "{key}": {suggestion(key, [*Options.__annotations__, *own])}')


def within_time(kind: type[_R], work: Callable[[], _R], options: Options) -> _R:
    check_keywords(options)
    try:
        if (timeout := options.get("timeout")) is None:
            return work()
        from exactpos.api.isolation import checked_timeout, isolated

        return isolated(work, checked_timeout(timeout))
    except Undecided as reason:
        return kind(undecided(str(reason)))


Solver = Callable[[Request], tuple[Model | Matrix, Callable[[], Answer]]]


def _answered(kind: type[_R], solver: Solver, system: Any, options: Options) -> _R:
    request = Request.of(system, options)
    subject, solve = solver(request)
    if isinstance(subject, Model) and (more := subject.remarks()):
        request = replace(request, problem=replace(request.problem, notes=(*request.problem.notes, *more)))
    problem = request.problem
    try:
        with located(printable(problem.origin)):
            answer = solve()
    except Undecided as reason:
        answer = undecided(str(reason))
    extras = {"file": problem.origin, "states": problem.labels, "read": problem.notes}
    facts = {**answer.facts, **{key: value for key, value in extras.items() if value}}
    answer = replace(answer, facts=facts, derivation=replace(answer.derivation, digits=request.digits))
    return kind(answer, subject, request.symbols, request.reading(subject))


def ask(kind: type[_R], solver: Solver, system: Any, options: Options) -> _R:
    """`solver` gives what the question is about, and the work that answers it."""
    if options.get("timeout") is not None:
        system = portable(system)
    return within_time(kind, functools.partial(_answered, kind, solver, system, options), options)
