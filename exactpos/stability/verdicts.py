"""What can be asked of a system, and what can be found."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from exactpos.errors import InputError, suggestion


class Verdict(StrEnum):
    """A family `depends` if it has members of both kinds, and is unstable if none is stable."""

    STABLE = "stable"
    BOUNDARY = "boundary"
    UNSTABLE = "unstable"
    DEPENDS = "depends"
    UNDECIDED = "undecided"

    @staticmethod
    def of_sign(sign: int) -> "Verdict":
        """From the sign of the test matrix's largest real part."""
        return _BY_SIGN[sign + 1]

    @property
    def sign(self) -> int:
        return _BY_SIGN.index(self) - 1


_BY_SIGN = (Verdict.STABLE, Verdict.BOUNDARY, Verdict.UNSTABLE)


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on a block triangular matrix, from those on its blocks."""
    return max(verdicts, key=_BY_SIGN.index, default=Verdict.STABLE)


def all_hold(answers: Iterable[bool | None]) -> bool | None:
    """The conjunction of answers, where None is one that stays open."""
    found = set(answers)
    if False in found:
        return False
    if None in found:
        return None
    return True


class Want(StrEnum):
    POSITIVE_STABLE = "positive-stable"
    STABLE = "stable"
    POSITIVE = "positive"

    @staticmethod
    def named(name: str) -> "Want":
        if name not in list(Want):
            raise InputError(f'--want cannot be "{name}": {suggestion(str(name), Want)}')
        return Want(name)

    @staticmethod
    def of(name: object, has_states: bool) -> "Want":
        """What was asked for, or else the default. A system without states can only be stable."""
        if name is None:
            return Want.POSITIVE_STABLE if has_states else Want.STABLE
        if (want := Want.named(str(name))).positivity and not has_states:
            raise InputError("positivity depends on the choice of states, so only --want stable applies here")
        return want

    @property
    def positivity(self) -> bool:
        return self is not Want.STABLE

    @property
    def stability(self) -> bool:
        return self is not Want.POSITIVE

    def is_met(self, positive: bool | None, stable: bool | None) -> bool | None:
        return all_hold([positive if self.positivity else True, stable if self.stability else True])


@dataclass(frozen=True)
class Unanswered:
    """A work limit was reached, or no theorem applies."""

    reason: str

    verdict = Verdict.UNDECIDED
    holds = None
