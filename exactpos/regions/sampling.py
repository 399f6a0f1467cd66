"""A family in several parameters: what can be deduced of all members, and single members that show the rest."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from exactpos.errors import Undecided
from exactpos.exact.algebra.deduction import Fact
from exactpos.exact.algebra.semialgebraic import Lemma, SemialgebraicSet
from exactpos.exact.expressions.relations import ANY, NEGATIVE
from exactpos.regions import space
from exactpos.regions.family import Family, at_point, contradictory
from exactpos.regions.points import Point, points, satisfies
from exactpos.stability.check import Check, check
from exactpos.stability.positivity import Place
from exactpos.stability.verdicts import Verdict

_SAMPLES = 12
_SEARCHED_ENTRIES = 100
_PLAINER = 12
_PLAIN = [fmpq(p, q) for p, q in ((1, 1), (2, 1), (1, 2), (5, 1), (10, 1), (1, 10), (100, 1), (1, 100))]


@dataclass(frozen=True)
class Member:
    point: Point
    check: Check


@dataclass(frozen=True)
class InSpace:
    """What is known of a family, of which `some_member` shows that it has one.

    Either the `positivity` lemmas show that all are positive, or one is negative at a point, or neither is known. The
    `lemmas` show that the criterion holds everywhere, or nowhere. Else `stable` and `unstable` are the members found.
    """

    some_member: Point
    positivity: Sequence[Lemma] | None = None
    negative_at: Point | None = None
    verdict: Verdict = Verdict.UNDECIDED
    criterion: space.Criterion | None = None
    lemmas: Sequence[Lemma] | None = None
    stable: Member | None = None
    unstable: Member | None = None
    reason: str = ""

    @property
    def stable_at(self) -> Point | None:
        return self.stable.point if self.stable else None

    @property
    def unstable_at(self) -> Point | None:
        return self.unstable.point if self.unstable else None


class Search:
    def __init__(self, family: Family) -> None:
        self.family, self.allowed = family, SemialgebraicSet(family.field, family.assumptions + family.domain)
        if self.allowed.empty:
            raise contradictory()
        self.samples = list(itertools.islice(self.points([]), 0, _SAMPLES * 3, 3))
        if not self.samples:
            raise Undecided("no values that meet the assumptions were found, and they may contradict each other")
        self.positive_members = self.allowed.branch()
        self.stable: Member | None = None
        self.unstable: Member | None = None
        self.criterion: space.Criterion | None = None

    def points(self, facts: Sequence[Fact], moves: int = 400) -> Iterator[Point]:
        return points(self.family.field, self.family.parameters, [*self.allowed.assumed, *facts], moves)

    def positivity(self) -> tuple[bool | None, list[Place], InSpace]:
        """Whether every member is positive, the entries that were found negative, and the evidence."""
        family, positive = self.family, self.allowed.branch()
        space.require_signs(positive, family.signed_entries())
        space.require_signs(self.positive_members, family.signed_entries(state_only=True))
        if not positive.conditions and not positive.empty:
            return True, [], InSpace(self.samples[0], positivity=positive.sufficiency())
        knowledge, negative = self.allowed.knowledge(), dict[Place, Point]()
        doubtful = [place for place in family.signed_entries() if -1 in knowledge.signs(family.field(place.value))]
        for k, place in enumerate(doubtful):
            value, moves = family.field(place.value), 80 if k < _SEARCHED_ENTRIES else 3
            if point := next(self.points([Fact("", value.num * value.den, NEGATIVE)], moves), None):
                negative[place] = point
        evidence = InSpace(self.samples[0], negative_at=next(iter(negative.values()), None))
        return False if negative else None, list(negative), evidence

    def member(self, point: Point) -> Member:
        model = self.family.model
        matrices = {key: at_point(matrix, point) for key, matrix in model.matrices.items()}
        return Member(point, check(type(model)(model.time, matrices)))

    def try_first(self, candidates: Iterator[Point]) -> None:
        if (self.stable and self.unstable) or (point := next(candidates, None)) is None:
            return
        verdict = (member := self.member(point)).check.verdict
        if verdict in (Verdict.STABLE, Verdict.DEPENDS):
            self.stable = self.stable or member
        if verdict not in (Verdict.STABLE, Verdict.UNDECIDED):
            self.unstable = self.unstable or member

    def stable_set(self, *, lowest: bool) -> SemialgebraicSet:
        subset = self.allowed.branch()
        criterion = space.require_stable(self.family, subset, self.allowed, lowest=lowest)
        subset.prune()
        self.criterion = criterion
        return subset

    def decided(self, evidence: InSpace) -> InSpace:
        for point in self.samples:
            self.try_first(iter([point]))
        if not self.unstable:
            subset = self.stable_set(lowest=False)
            if not subset.conditions and not subset.empty:
                return replace(evidence, verdict=Verdict.STABLE, criterion=self.criterion, lemmas=subset.sufficiency())
            for fact in subset.conditions:
                for signs in filter(None, (ANY - fact.signs - {0}, ANY - fact.signs)):
                    self.try_first(self.points([Fact("", fact.poly, signs)], 150))
        if not self.stable:
            subset = self.stable_set(lowest=True)
            if subset.empty:
                return replace(evidence, verdict=Verdict.UNSTABLE, criterion=self.criterion, lemmas=subset.necessity())
            self.try_first(self.points(subset.conditions))
        if not (self.stable and self.unstable):
            raise Undecided(
                "neither a proof for all values nor values with both verdicts were found; region gives the exact "
                "conditions"
            )
        return replace(evidence, verdict=Verdict.DEPENDS)

    def plainer(self, member: Member | None) -> Member | None:
        """The member with as many coordinates made short as its verdict allows."""
        if member is None:
            return None
        for _, name, value in itertools.product(range(2), list(member.point)[:_PLAINER], _PLAIN):
            trial = {**member.point, name: value}
            is_shorter = value.height_bits() < member.point[name].height_bits()
            if is_shorter and satisfies(self.family.field, self.allowed.assumed, trial):
                other = self.member(trial)
                member = other if other.check.verdict is member.check.verdict else member
        return member

    def stability(self, evidence: InSpace) -> InSpace:
        """The evidence, with the verdict added."""
        try:
            evidence = self.decided(evidence)
        except Undecided as reason:
            evidence = replace(evidence, criterion=self.criterion, reason=str(reason))
        if evidence.lemmas is not None:
            return evidence
        return replace(evidence, stable=self.plainer(self.stable), unstable=self.plainer(self.unstable))
