"""Conditions solved for one parameter: an interval whose ends depend on the others."""

import itertools
from dataclasses import dataclass

from flint import fmpq

from exactpos.errors import Undecided
from exactpos.exact.algebra.deduction import Argument, Fact, Term, multiplied
from exactpos.exact.algebra.ratfunc import RatFunc
from exactpos.exact.algebra.semialgebraic import SemialgebraicSet
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import HALF, INFINITY, MINUS_INFINITY, Entry, Expr
from exactpos.exact.expressions.readable import readable
from exactpos.exact.expressions.relations import NEGATIVE, NONNEGATIVE, NONPOSITIVE, NONZERO, NULL, POSITIVE
from exactpos.exact.numbers.intervals import Interval
from exactpos.regions.readable import relation_of


@dataclass(frozen=True)
class _Bound:
    end: Entry
    lower: bool
    closed: bool
    radical: bool = False


@dataclass(frozen=True)
class Solution:
    interval: Interval
    has_radicals: bool


class _Solver:
    def __init__(self, subset: SemialgebraicSet, name: str) -> None:
        self.subset, self.field, self.name, self.x = subset, subset.field, name, expr.name(name)
        self.facts = [fact for fact in subset.conditions if name in expr.names(*self.field.occurring(fact.poly))]
        self.own = subset.knowledge().argue(self.field(self.x).num)

    def stuck(self, fact: Fact, why: str) -> Undecided:
        return Undecided(f"{readable(relation_of(fact, self.field))} {why}")

    def argue(self, value: RatFunc) -> Argument:
        return self.subset.knowledge(without=self.facts).argue(value.num)

    def drop_weaker(self) -> None:
        """Of two linear bounds f and g on one side, f = g·f′/g′ + (g′f - f′g)/g′ may show that g implies f."""
        slopes = {
            fact: (c[1], argument)
            for fact in self.facts
            if len(c := self.field.coefficients(fact.poly, self.x)) == 2
            and (argument := self.argue(self.field(c[1]))).signs in (POSITIVE, NEGATIVE)
        }
        for f, g in itertools.permutations(slopes, 2):
            if f in self.facts and g in self.facts and f.signs != NONZERO:
                (own, above), (other, below) = slopes[f], slopes[g]
                rest = self.argue(self.field(other * f.poly - own * g.poly))
                parts = [multiplied(s, below.signs) for s in (multiplied(g.signs, above.signs), rest.signs)]
                if all(part <= f.signs | NULL for part in parts) and any(part <= f.signs for part in parts):
                    term = Term("({}*({}) + ({}))/({})", g.name, above.term, rest.term, below.term)
                    self.subset.drop(f, Argument(f.signs, term))
                    self.facts.remove(f)

    def bounds(self, fact: Fact) -> list[_Bound]:
        atoms = [g for g in self.field.occurring(fact.poly) if g != self.x and self.name in expr.names(g)]
        if atoms or fact.signs == NONZERO:
            raise self.stuck(fact, f"cannot be solved for {self.name}")
        c = [self.field(poly) for poly in self.field.coefficients(fact.poly, self.x)]
        lead = self.argue(c[-1])
        if len(c) == 2 and lead.signs not in (POSITIVE, NEGATIVE):
            lead = self.forced_slope(fact, c) or lead
        if lead.signs not in (POSITIVE, NEGATIVE):
            raise self.stuck(
                fact,
                f"bounds {self.name} from a side that depends on the sign of {readable(c[-1])}; fix that with --assume",
            )
        signs = {sign * sum(lead.signs) for sign in fact.signs}
        if len(c) == 2:
            self.subset.divide(fact, c[1].num, lead)
            end, radical = (-c[0] / c[1]).entry(), False
        else:
            end, radical = self.positive_root(fact, c, sum(lead.signs)), True
            self.subset.conditions.remove(fact)
        return [_Bound(end, lower, 0 in signs, radical) for lower in (True, False) if (-1 if lower else 1) not in signs]

    def forced_slope(self, fact: Fact, c: list[RatFunc]) -> Argument | None:
        """From x > 0 and c₁x + c₀ > 0 with c₀ ≤ 0, it follows that c₁ > 0."""
        rest = self.argue(c[0])
        opposed = NONPOSITIVE if fact.signs == POSITIVE else NONNEGATIVE
        if self.own.signs != POSITIVE or fact.signs not in (POSITIVE, NEGATIVE) or not rest.signs <= opposed:
            return None
        derived = Argument(fact.signs, Term("({} - ({}))/({})", fact.name, rest.term, self.own.term))
        self.subset.add_consequence(c[1].num, derived)
        return self.argue(c[1])

    def positive_root(self, fact: Fact, c: list[RatFunc], lead: int) -> Entry:
        """The only positive root of a pure power or a quadratic, where x ≥ 0."""
        pure = not any(c[1:-1])
        if not (pure or len(c) == 3) or not self.own.signs <= NONNEGATIVE or self.argue(c[0]).signs != {-lead}:
            raise self.stuck(fact, f"has no single closed-form bound on {self.name}")
        if pure:
            return expr.power((-c[0] / c[-1]).entry(), fmpq(1, len(c) - 1))
        radical = expr.power((c[1] * c[1] - 4 * c[0] * c[2]).entry(), HALF)
        return expr.div(expr.sub(radical, (c[1] * lead).entry()), (c[2] * 2 * lead).entry())

    def end(self, bounds: list[_Bound], lower: bool) -> tuple[Entry, bool]:
        side = [bound for bound in bounds if bound.lower == lower]
        if lower and any(bound.radical for bound in side):  # which is positive
            side = [bound for bound in side if bound.end != expr.ZERO]
        if len({bound.closed for bound in side}) > 1:
            ends = " and ".join(readable(bound.end) for bound in side)
            raise Undecided(f"the bracket depends on which of the bounds {ends} is tighter; fix that with --assume")
        if len(side) > 1:
            return Expr("Max" if lower else "Min", tuple(bound.end for bound in side)), side[0].closed
        if side:
            return side[0].end, side[0].closed
        return MINUS_INFINITY if lower else INFINITY, False


def solve_for(subset: SemialgebraicSet, name: str) -> Solution:
    """Take the conditions on one parameter out of the set, as an interval."""
    solver = _Solver(subset, name)
    solver.drop_weaker()
    bounds = [bound for fact in solver.facts for bound in solver.bounds(fact)]
    (lower, lower_closed), (upper, upper_closed) = solver.end(bounds, True), solver.end(bounds, False)
    return Solution(Interval(lower, upper, lower_closed, upper_closed), any(bound.radical for bound in bounds))
