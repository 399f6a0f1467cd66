"""Results: immutable, with the JSON keys as attributes that hold sympy objects, made when first asked for."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NoReturn

from flint import fmpq

from exactpos.api.certificates import certificate_of
from exactpos.exact.expr import Expr
from exactpos.exact.intervals import Interval
from exactpos.exact.matrix import Matrix
from exactpos.exact.ratfunc import RatFunc
from exactpos.exact.relations import Relation
from exactpos.models import Model
from exactpos.render import latex, terminal
from exactpos.render.answer import Answer
from exactpos.render.jsonform import Deferred, ends_of, to_json
from exactpos.render.words import printable


def _converted(value: Any, symbols: Mapping[str, Any]) -> Any:
    if isinstance(value, Deferred | Interval | RatFunc):
        inner = (
            value.value
            if isinstance(value, Deferred)
            else ends_of(value)
            if isinstance(value, Interval)
            else value.entry()
        )
        return _converted(inner, symbols)
    if isinstance(value, fmpq | Expr | Relation):
        from exactpos.exact.bridge import to_sympy

        return to_sympy(value, symbols)
    if isinstance(value, Mapping):
        return Record(value, symbols)
    if not isinstance(value, Matrix | list | tuple):
        return value
    items = tuple(_converted(item, symbols) for item in (value.dense() if isinstance(value, Matrix) else value))
    if items and all(isinstance(row, tuple) and row and not isinstance(row[0], str) for row in items):
        import sympy

        return sympy.ImmutableMatrix(items)
    return items


class Record:
    """A JSON object's keys as attributes. A vector is a tuple, and a matrix a sympy `ImmutableMatrix`."""

    _facts: Mapping[str, Any]
    _symbols: Mapping[str, Any]

    def __init__(self, facts: Mapping[str, Any], symbols: Mapping[str, Any]) -> None:
        self.__dict__.update(_facts=facts, _symbols=symbols)

    def __getattr__(self, key: str) -> Any:
        if not key.startswith("_") and key in self._facts:
            return self.__dict__.setdefault(key, self._attribute(key))
        if not key.startswith("_") and any(key in vars(cls).get("__annotations__", ()) for cls in type(self).__mro__):
            return None
        raise AttributeError(f"this {type(self).__name__} has no {key!r}")

    def _attribute(self, key: str) -> Any:
        value = self._facts[key]
        if key == "tests":
            return MappingProxyType({name: Record(test, self._symbols) for name, test in value.items()})
        if key == "parameters":
            value = [Expr("name", (name,)) for name in value]
        if key in ("stable_at", "unstable_at"):
            pairs = ((Expr("name", (name,)), x) for name, x in value.items())
            return MappingProxyType(
                {_converted(name, self._symbols): _converted(x, self._symbols) for name, x in pairs}
            )
        return _converted(value, self._symbols)

    def __setattr__(self, key: str, value: object = None) -> NoReturn:
        raise AttributeError("a result cannot be changed")

    __delattr__ = __setattr__

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if key.startswith("_")}

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._facts})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and to_json(self._facts) == to_json(other._facts)

    def __hash__(self) -> int:
        return hash(tuple(self._facts))

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{key}={getattr(self, key)!r}' for key in self._facts)})"


class Result(Record):
    """The answer to one question. A key that the answer does not have is None.

    `holds` is True for yes, False for proved no, and None for undecided, where `verdict` and `reason` say more.
    """

    _answer: Answer
    _subject: Model | Matrix | None
    _reading: str

    verdict: str | None
    reason: str | None
    file: str | None
    states: tuple[str, ...] | None
    read: tuple[str, ...] | None

    def __init__(
        self, answer: Answer, subject: Model | Matrix | None = None, symbols: Mapping[str, Any] = {}, reading: str = ""
    ) -> None:
        super().__init__(answer.facts, dict(symbols))
        self.__dict__.update(_answer=answer, _subject=subject, _reading=reading)

    @property
    def holds(self) -> bool | None:
        return self._answer.holds

    def __bool__(self) -> bool:
        """So that `assert check(system)` passes only on a proof."""
        return self.holds is True

    def to_json(self) -> dict[str, Any]:
        """The object that --json prints."""
        return to_json(self._facts)  # type: ignore[no-any-return]

    def latex(self, *, document: bool = False) -> str:
        """The derivation: a fragment that needs amsmath, or a whole document for pdflatex."""
        derivation = self._answer.derivation
        return latex.document(latex.section(derivation)) if document else latex.fragment(derivation)

    def certificate(self) -> dict[str, Any]:
        """The proof, which the checker has accepted. Raises `NoCertificate`, with the reason, where there is none."""
        return certificate_of(self._answer, self._subject)

    def plot(self, ax: Any = None) -> Any:
        """Draw a region or a spectrum on matplotlib axes, and return them. Limits set on `ax` beforehand are kept."""
        from exactpos.api.pictures import picture_of
        from exactpos.render.plots import draw

        return draw(picture_of(self._answer), self._title(), ax)

    def _title(self) -> str:
        return printable(self._subject.title) if isinstance(self._subject, Model) else ""

    def _text(self, *, every_step: bool = False) -> str:
        return "\n\n".join(filter(None, [terminal.text(self._answer.derivation, every_step=every_step), self._reading]))

    def __repr__(self) -> str:
        return "\n".join([self._text(), *(f"warning: {warning}" for warning in self._answer.warnings)])

    def _repr_latex_(self) -> str:
        return latex.displayed(self._answer.derivation)

    def _repr_markdown_(self) -> str:
        return latex.markdown(self._answer.derivation)


class CheckResult(Result):
    positive: bool | None
    violations: tuple[Record, ...]
    tests: Mapping[str, Record]
    blamed: tuple[int, ...] | None
    stable_at: Mapping[Any, Any] | None
    unstable_at: Mapping[Any, Any] | None
    robust: bool | None
    fragile: bool | None
    error: str | None


class IrankResult(Result):
    rank: int | None
    x: tuple[Any, ...] | None
    y: tuple[Any, ...] | None
    tree: Record | None


class RegionResult(Result):
    parameters: tuple[Any, ...]
    region: tuple[Record, ...] | None
    decimal: str | None
    conditions: tuple[Any, ...] | None

    @property
    def set(self) -> Any:
        """The region as a sympy set: of numbers, for one parameter or one that was solved for; else of tuples."""
        import sympy

        if self.holds is None:
            return None
        if not self.holds:
            return sympy.S.EmptySet
        if self.region is not None:
            pieces = sympy.Union(
                *(sympy.Interval(p.lower, p.upper, not p.lower_closed, not p.upper_closed) for p in self.region)
            )
            if not self.conditions:
                return pieces
            name = _converted(Expr("name", (self._answer.claim["solve_for"],)), self._symbols)
            return sympy.ConditionSet(sympy.Dummy(name.name), sympy.And(*self.conditions), pieces)
        # The symbols of a set are bound, so what the caller's own symbols declare has to be said outright.
        plain = {symbol.name: sympy.Symbol(symbol.name) for symbol in self.parameters}
        relations = _converted([*self._answer.drawing.assumptions, *self._facts["conditions"]], plain)
        with sympy.evaluate(False):
            own = {symbol: self._symbols.get(name, symbol) for name, symbol in plain.items()}
            relations = [r.func(r.lhs.xreplace(own), r.rhs.xreplace(own)) if r.is_Relational else r for r in relations]
        return sympy.ConditionSet(
            sympy.Tuple(*self.parameters), sympy.And(*relations), sympy.S.Reals ** len(self.parameters)
        )


class StabilizeResult(Result):
    stabilizable: bool | None
    K: Any
    closed_loop: Any
    d: tuple[Any, ...] | None
    Q: tuple[Any, ...] | None
    Kbar: Any


class SpectrumResult(Result):
    dominant: Any
    decimal: str | None
    enclosure: tuple[Any, Any] | None
    eigenvalues: tuple[Record, ...] | None
    bounds: tuple[Any, Any] | None
    fragile: bool | None


class DiscretizeResult(Result):
    A: Any
    B: Any
    A_decimal: tuple[tuple[str, ...], ...] | None
    B_decimal: tuple[tuple[str, ...], ...] | None
    conditions: tuple[Any, ...] | None


class AuditResult(Result):
    claims: tuple[Record, ...]
    skipped: int


class VerifyResult(Result):
    """True if the proof proves the claim; `statement` then says what is proved, and else `reason` says why not."""

    valid: bool
    statement: str | None
