"""One function per command. Each imports its machinery when it is called, so that no command waits for another's."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

from flint import fmpq

from exactpos.api import certificates
from exactpos.api.asking import Options, Request, ask, check_keywords, checked_digits, checked_want, within_time
from exactpos.api.results import (
    AuditResult,
    CheckResult,
    DiscretizeResult,
    IrankResult,
    RegionResult,
    SpectrumResult,
    StabilizeResult,
    VerifyResult,
)
from exactpos.api.system import entry_of, portable, several
from exactpos.checker import certificate as checker
from exactpos.errors import InputError, located
from exactpos.exact import expr
from exactpos.exact.expr import Entry
from exactpos.exact.matrix import Matrix
from exactpos.exact.parser import assign
from exactpos.models import Model
from exactpos.readers.modelling import bare_matrix, refuse_assumed_gain, substitutions
from exactpos.render.answer import Answer
from exactpos.render.steps import Derivation, say
from exactpos.render.words import printable

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Work = tuple[Model | Matrix, Callable[[], Answer]]


def _with_fragility(answer: Answer) -> Answer:
    sentence = say(
        "This verdict is fragile: some entries have seven or more digits, as computed floats do, and a change in their "
        "last digits could change it."
    )
    derivation = replace(answer.derivation, answer=[*answer.derivation.answer, sentence])
    return replace(answer, facts={**answer.facts, "fragile": True}, derivation=derivation)


def _checked(model: Model, names: Sequence[str], want: str, rounded: bool, fixed: Collection[str]) -> Answer:
    from exactpos.stability.check import check as check_numbers
    from exactpos.stability.fragility import has_long_entries, is_fragile
    from exactpos.stability.rounded import with_robustness

    if model.parameters:
        from exactpos.regions.family import check_family

        answer = check_family(model, names or ["minors"], want)
        fragile = answer.facts["verdict"] in ("stable", "unstable") and has_long_entries(model)
    else:
        answer = check_numbers(model, names or ["vector"], want)
        fragile = is_fragile(model, answer.facts["verdict"], answer.finding)
        answer = with_robustness(answer, model, fixed) if rounded else answer
    if names and not answer.facts["tests"]:
        which = "the system is not" if not model.parameters else "no member of this family is"
        warning = f"--method {', '.join(names)} was not run: it holds for positive systems only, and {which} positive"
        answer = replace(answer, warnings=[warning])
    return _with_fragility(answer) if fragile else answer


def _check(methods: Sequence[str], want: str, rounded: bool, request: Request) -> _Work:
    from exactpos.stability.methods import chosen

    model, names = request.model(), chosen(methods)
    if model.parameters and rounded:
        raise InputError("--rounded needs numbers; fix the parameters with --set")
    return model, partial(_checked, model, names, want, rounded, request.changes.values)


def check(
    system: Any,
    *,
    method: str | Iterable[str] = (),
    want: str = "positive-stable",
    rounded: bool = False,
    **options: Unpack[Options],
) -> CheckResult:
    """Is the system positive and stable? `method` names one or more tests, or "all".

    >>> result = check("[0.5 0.1; 0.2 0.4]", time="discrete", method="minors")
    >>> result.verdict, result.tests["minors"].values
    ('stable', (1/2, 7/25))
    """
    methods = list(map(str, several(method or ())))
    return ask(CheckResult, partial(_check, methods, checked_want(want), rounded), system, options)


def _check_one(options: dict[str, Any], system: Any) -> CheckResult:
    try:
        return check(system, **options)
    except InputError as error:
        return CheckResult(
            Answer(None, {"error": str(error)}, Derivation("Bad input", [say("error: {}", str(error))], []))
        )


def check_many(systems: Iterable[Any], executor: "Executor | None" = None, **options: Any) -> list[CheckResult]:
    """`check` on each system, in order, on any `concurrent.futures` executor.

    A bad system loses no other: its result has `error`, and `holds` is None.

    >>> [result.verdict for result in check_many(["[0.5]", "[1]", "[2]"], time="discrete")]
    ['stable', 'boundary', 'unstable']
    """
    check_keywords(options, "method", "want", "rounded")
    if isinstance(systems, str):
        raise InputError("check_many takes a list of systems; for one, use check")
    if executor is None:
        return [_check_one(options, system) for system in systems]
    futures = [executor.submit(_check_one, options, _sendable(system)) for system in systems]
    return [future.result() for future in futures]


def _sendable(system: Any) -> Any:
    try:
        return portable(system)
    except InputError:  # It is refused again, in its own result.
        return system


def _irank(tree: bool, request: Request) -> _Work:
    from exactpos.stability.irank import irank as solve

    matrix = bare_matrix(request.problem, request.changes)
    return matrix, partial(solve, matrix, request.problem.title, tree=tree)


def irank(matrix: Any, *, tree: bool = False, **options: Unpack[Options]) -> IrankResult:
    """The I-rank of any real matrix, with a solution of Mx < 0 or the multipliers that rule one out.

    >>> irank("[1 -1; -1 2; 0 -1]").y
    (1, 1, 1)
    """
    return ask(IrankResult, partial(_irank, tree), matrix, options)


def _name(parameter: Any) -> str | None:
    return None if parameter is None else str(getattr(parameter, "name", parameter))


def _region(want: str, solve_for: str | None, request: Request) -> _Work:
    from exactpos.regions.question import Question
    from exactpos.regions.region import region as solve

    model = request.model()
    return model, partial(solve, Question.about(model, want), solve_for, request.digits)


def region(
    system: Any, *, want: str = "positive-stable", solve_for: Any = None, **options: Unpack[Options]
) -> RegionResult:
    """The parameter values for which the system is positive and stable.

    >>> region("[-1 k; k -2]", time="continuous").set
    Interval.Ropen(0, sqrt(2))
    """
    return ask(RegionResult, partial(_region, checked_want(want), _name(solve_for)), system, options)


def _with_step(step: Any, request: Request, *, gains: bool) -> tuple[Model, Entry]:
    given = entry_of(step, "--step", request.symbols)
    model = request.model(gains=gains, extra=expr.names(given))
    return model, assign(given, substitutions(request.problem, request.changes))


def _gain(want: str, state: bool, step: Any, solve_for: str | None, request: Request) -> _Work:
    from exactpos.regions.gain import gain as solve

    model, h = (request.model(gains=True), None) if step is None else _with_step(step, request, gains=True)
    own = request.problem.names
    values = substitutions(request.problem, request.changes)
    fixed = {name: values[expr.name(name)] for name in request.changes.values.keys() - own if name.startswith("K")}
    return model, partial(
        solve, model, want, state=state, step=h, fixed=fixed, solve_for=solve_for, digits=request.digits
    )


def gain(
    system: Any,
    *,
    want: str = "positive-stable",
    state: bool = False,
    step: Any = None,
    solve_for: Any = None,
    **options: Unpack[Options],
) -> RegionResult:
    """The gains K for which u = Ky, or u = Kx with `state`, makes the closed loop A + BKC positive and stable.

    `step` first samples a continuous plant with a zero-order hold.

    >>> gain("A=[0.5]; B=[1]; C=[1]; D=[1]", time="discrete").set
    Interval.Ropen(-1, 1/3)
    """
    return ask(RegionResult, partial(_gain, checked_want(want), state, step, _name(solve_for)), system, options)


def _stabilize(method: str, decay: Any, request: Request) -> _Work:
    from exactpos.feedback.stabilize import stabilize as solve

    rate = None if decay is None else entry_of(decay, "--decay", {})
    if not isinstance(rate, fmpq | None):
        raise InputError("--decay must be a rational number")
    refuse_assumed_gain(request.problem, request.changes)
    model = request.model()
    return model, partial(solve, model, method, rate)


def stabilize(system: Any, *, method: str = "lp", decay: Any = None, **options: Unpack[Options]) -> StabilizeResult:
    """A gain for u = Kx that makes A + BK positive and stable, or the proof that there is none.

    >>> stabilize("A=[2 0 0; 1/7 -1 0; -1/7 0 -1]; B=[7; 1/3; -1/3]", time="continuous").K[0, 0]
    -3/7
    """
    return ask(StabilizeResult, partial(_stabilize, method, decay), system, options)


def _spectrum_of(model: Model, digits: int) -> Answer:
    from exactpos.spectra.spectrum import spectrum as solve
    from exactpos.stability.check import check as check_numbers
    from exactpos.stability.fragility import has_long_entries, is_fragile

    answer = solve(model, digits)
    if model.parameters or not has_long_entries(model):
        return answer
    checked = check_numbers(model, ())
    return _with_fragility(answer) if is_fragile(model, checked.facts["verdict"], checked.finding) else answer


def _spectrum(request: Request) -> _Work:
    model = request.model()
    return model, partial(_spectrum_of, model, request.digits)


def spectrum(system: Any, **options: Unpack[Options]) -> SpectrumResult:
    """The exact eigenvalues, and the growth constant or spectral radius in a certified enclosure.

    >>> spectrum("[-1 1; 1 -2]", time="continuous").dominant
    -3/2 + sqrt(5)/2
    """
    return ask(SpectrumResult, _spectrum, system, options)


def _discretize(step: Any, request: Request) -> _Work:
    from exactpos.spectra.sampling import discretize as solve

    model, h = _with_step(step, request, gains=False)
    return model, partial(solve, model, h, request.digits)


def discretize(system: Any, step: Any, **options: Unpack[Options]) -> DiscretizeResult:
    """The plant sampled with a zero-order hold. The step may be a name.

    >>> discretize("A=[0 1; 0 0]; B=[0; 1]", "h", time="continuous").B.T
    Matrix([[h**2/2, h]])
    """
    return ask(DiscretizeResult, partial(_discretize, step), system, options)


def _audit(paths: list[str], options: Options) -> AuditResult:
    from exactpos.api.system import changes_of
    from exactpos.claims.audit import audit as solve
    from exactpos.readers import Problem

    changes = changes_of(
        Problem({}), options.get("time"), options.get("assume", ()), options.get("set"), bool(options.get("negate"))
    )
    return AuditResult(solve(paths, changes, checked_digits(options.get("digits", 4))))


def audit(*paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]], **options: Unpack[Options]) -> AuditResult:
    """Check what publications printed: the claims in problem files, or in all that lie below a folder."""
    given = [path for item in paths for path in several(item)]
    if not all(isinstance(path, str | os.PathLike) for path in given):
        raise InputError("audit takes the paths of files and folders")
    names = list(map(os.fspath, given))
    return within_time(AuditResult, partial(_audit, names, options), options)


def _verify(certificate: Any, system: Any, expect: Mapping[str, Any], options: Options) -> VerifyResult:
    name = printable(os.fspath(certificate)) if isinstance(certificate, str | os.PathLike) else ""
    with located(name):
        status, message, _ = checker.examine(stored := certificates.opened(certificate))
        if status == checker.UNREADABLE:
            raise InputError(message)
    valid, warnings = status == checker.PROVED, []
    if (time := options.get("time")) not in (None, "continuous", "discrete"):
        raise InputError(f'--time is "continuous" or "discrete", not "{printable(str(time), 40)}"')
    if system is None:
        warnings = [f"--{key} does nothing without --system" for key in ("assume", "set", "negate") if options.get(key)]
    if time and "time" not in stored["system"] and valid:
        warnings.append("--time does nothing, since an I-rank has no time")
    if system is not None:
        request, kind = Request.of(system, options), stored["claim"].get("kind")
        subject = (
            bare_matrix(request.problem, request.changes) if kind == "irank" else request.model(gains=kind == "gain")
        )
        if valid and (reason := certificates.mismatch(stored["system"], subject)):
            valid, message = False, reason
    if valid and (reason := certificates.unmet(stored, time, expect)):
        valid, message = False, reason
    facts = {"valid": valid, "statement" if valid else "reason": message, **({"file": name} if name else {})}
    derivation = Derivation("A certificate", [say("Proved: {}." if valid else "Not proved: {}.", message)], [])
    uncertified = "a check of a certificate has none of its own"
    return VerifyResult(Answer(valid, facts, derivation, uncertified=uncertified, warnings=warnings))


def verify(
    certificate: Any, system: Any = None, *, expect: Mapping[str, Any] | None = None, **options: Unpack[Options]
) -> VerifyResult:
    """Does the proof prove the claim? The certificate is a dictionary or a file, and may have to be about `system`.

    `expect` gives values that the claim must have, such as `{"verdict": "stable"}`.

    >>> verify(check("[2]", time="discrete").certificate()).statement
    'the discrete-time standard system is positive, and unstable'
    """
    if not isinstance(expect, Mapping | None):
        raise InputError("expect maps keys of the claim to their values")
    return within_time(VerifyResult, partial(_verify, certificate, portable(system), expect or {}, options), options)
