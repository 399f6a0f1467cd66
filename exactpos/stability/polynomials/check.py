"""The verdict on a polynomial without parameters, and the table that a `--method` asks for."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactpos.errors import Fault, InputError, Undecided
from exactpos.exact.algebra.ratfunc import Field, Scalar
from exactpos.models import Model, Polynomial
from exactpos.stability.criteria.methods import Method, Skipped
from exactpos.stability.polynomials.counts import RootCounts, count_roots
from exactpos.stability.polynomials.tables import StabilityTable, is_stable, table_of
from exactpos.stability.verdicts import Verdict

TABLES = (Method.ROUTH, Method.JURY)


@dataclass(frozen=True)
class Tabulated:
    method: Method
    table: StabilityTable | Skipped
    stable: bool | None


@dataclass(frozen=True)
class PolynomialCheck:
    model: Polynomial
    counts: RootCounts

    @property
    def verdict(self) -> Verdict:
        return self.counts.verdict

    @property
    def holds(self) -> bool:
        return self.verdict is Verdict.STABLE


def check_polynomial(model: Polynomial) -> PolynomialCheck:
    field = Field.of(model.trees)
    coefficients: list[Scalar] = [field(c) if model.trees else c for c in model.coefficients]  # type: ignore[misc]
    return PolynomialCheck(model, count_roots(coefficients, model.continuous))


def table_asked(model: Model, methods: Sequence[Method]) -> Method | None:
    """The table of the model's time, if it was asked for. It is the default for a polynomial."""
    own, other = TABLES if model.continuous else TABLES[::-1]
    if other in methods:
        raise InputError(f"--method {other} is not for {model.time} time; use --method {own}")
    return own if own in methods or not model.has_states else None


def tabulated(model: Model, method: Method, verdict: Verdict) -> Tabulated:
    """It is a fault if the table contradicts the verdict."""
    if model.kind == "interval":
        return Tabulated(method, Skipped("an interval has no single characteristic polynomial"), None)
    try:
        table = table_of(model)
    except Undecided as reason:
        return Tabulated(method, Skipped(str(reason)), None)
    if (
        (stable := is_stable(table)) is not None
        and verdict is not Verdict.UNDECIDED
        and stable != (verdict is Verdict.STABLE)
    ):
        raise Fault(f'the test "{method}" disagrees with another on whether the system is stable')
    if stable is None and verdict in (Verdict.STABLE, Verdict.UNSTABLE):
        stable = verdict is Verdict.STABLE
    return Tabulated(method, table, stable)
