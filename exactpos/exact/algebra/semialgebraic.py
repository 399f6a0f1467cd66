"""A set that is cut out by polynomial conditions, kept short, with the lemmas that prove it right."""

import copy
import itertools
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from exactpos import limits
from exactpos.errors import Undecided
from exactpos.exact.algebra.deduction import (
    Argument,
    Fact,
    Knowledge,
    Term,
    axioms,
    constant,
    factors_of,
    multiplied,
    product,
)
from exactpos.exact.algebra.ratfunc import Field, Poly, RatFunc, primitive, times
from exactpos.exact.algebra.squares import WithSquares
from exactpos.exact.expressions.expr import Expr, names
from exactpos.exact.expressions.relations import ANY, NONZERO, NULL, Relation, Signs, domain
from exactpos.exact.numbers.reals import sign


class Given(NamedTuple):
    """A lemma that takes one of the hypotheses."""

    name: str
    value: Term


class Equals(NamedTuple):
    """A lemma whose sign is plain from its form, in which the names of earlier lemmas stand."""

    name: str
    value: Term


class Factor(NamedTuple):
    """A lemma that a factor of something that is not zero is not zero either."""

    name: str
    factor: Term
    cofactor: Term
    whole: str


Lemma: TypeAlias = Given | Equals | Factor

# Past this many conditions, none is tested against all the others.
_MOST_PRUNED = 300


class SemialgebraicSet:
    """Under the assumptions, the requirements so far hold exactly where the `conditions` do; or nowhere, if `empty`.

    Each change of the conditions records how to get the new ones from the old, and the old from the new.
    """

    def __init__(self, field: Field, assumptions: Iterable[Relation]) -> None:
        self.field, self.empty = field, False
        self.assumed: list[Fact] = []
        self.conditions: list[Fact] = []
        self._forward: list[Lemma] = []
        self._backward: list[Lemma] = []
        self._names = itertools.count(1)
        self._budget = Knowledge(field, []).budget
        self._assume_axioms(atom for atom in field.generators if not names(atom))
        for relation in assumptions:
            self.require_relation(relation)
        self.prune()
        self._assume_axioms(atom for atom in field.generators if names(atom) and atom.op != "name")
        self.assumed, self.conditions = self.assumed + self.conditions, []
        self._shared, self._forward, self._backward = self._forward, [], []

    def _assume_axioms(self, atoms: Iterable[Expr]) -> None:
        for atom in atoms:
            found = axioms(self.field, atom, self.knowledge())
            self.assumed += [Fact(self._name(), value.num, signs) for value, signs in found if signs != ANY]

    def _name(self) -> str:
        return f"#{next(self._names)}"

    def branch(self) -> "SemialgebraicSet":
        twin = copy.copy(self)
        twin.conditions, twin._forward, twin._backward = [*self.conditions], [*self._forward], [*self._backward]
        return twin

    def knowledge(self, without: Iterable[Fact] = (), *, with_squares: bool = False) -> Knowledge:
        left_out = set(without)
        facts = self.assumed + [c for c in self.conditions if c not in left_out]
        return WithSquares(self.field, facts) if with_squares else Knowledge(self.field, facts, self._budget)

    def require_relation(self, relation: Relation) -> None:
        for part in domain(relation.left, relation.right):
            if not self.knowledge().signs(value := self.field(part.left)) <= part.signs:
                self.require(value, part.signs)
        self.require(self.field(relation.left) - self.field(relation.right), relation.signs)

    def require(self, value: RatFunc, signs: Signs) -> list[Fact]:
        """Add a requirement, whose denominator earlier ones keep from zero. Returns the conditions that it leaves."""
        if self.empty or (value.num.is_constant() and value.den.is_one() and sign(value.entry()) in signs):
            return []
        name = self._name()
        self._forward.append(Given(name, Term("{}", value)))
        return self._simplify(name, value, signs, self.knowledge())

    def _simplify(self, name: str, value: RatFunc, signs: Signs, knowledge: Knowledge) -> list[Fact]:
        if 0 not in (below := knowledge.argue(value.den)).signs:
            return self._reduce(name, value, signs, knowledge, below)
        # A fact such as a·b > 0 keeps each of its factors from zero.
        facts, lemmas = list(knowledge.facts), []
        for factor, _ in factors_of(value.den)[1]:
            if whole := next((f for f in knowledge.facts if 0 not in f.signs and not f.poly % factor), None):
                facts.append(Fact(self._name(), factor, NONZERO))
                own, rest = (Term("{}", self.field(poly)) for poly in (factor, whole.poly / factor))
                lemmas.append(Factor(facts[-1].name, own, rest, whole.name))
        knowledge = Knowledge(self.field, facts, self._budget)
        if 0 in (below := knowledge.argue(value.den)).signs:
            raise Undecided("a denominator could not be kept from zero; narrow the parameters with --assume")
        self._forward += lemmas
        added = self._reduce(name, value, signs, knowledge, below)
        self._backward += lemmas
        return added

    def _reduce(self, name: str, value: RatFunc, signs: Signs, knowledge: Knowledge, below: Argument) -> list[Fact]:
        above = knowledge.argue(value.num)
        whole = Argument(multiplied(above.signs, below.signs), Term("({})/({})", above.term, below.term))
        if self._settles(name, whole, signs):
            return []
        if len(value.num) > limits.CONDITION_TERMS:
            raise Undecided(
                f"a condition has more than {limits.CONDITION_TERMS:,} terms; fix some parameters with --set"
            )
        # What is left to do is to write the value as rest·known, where the sign of `known` is fixed.
        content, factors = factors_of(value.num)
        rest, known, added = self.field.one, [constant(content)], []
        for factor, power in factors:
            argument = knowledge.irreducible(factor)
            if 0 not in signs and 0 in argument.signs and (signs == NONZERO or power % 2 == 0 or argument.signs != ANY):
                added.append(self._split_off(name, value, factor, argument, below))
                argument = Argument(added[-1].signs, Term(added[-1].name))
            if 0 not in argument.signs and (signs in (NONZERO, NULL) or len((argument**power).signs) == 1):
                known.append(argument**power)
            else:
                rest = times(rest, factor**power)
        if below.signs == NONZERO and signs not in (NONZERO, NULL):
            rest, below = times(rest, value.den), below**2
        top = product(known)
        scale = Argument(multiplied(top.signs, below.signs), Term("({})/({})", top.term, below.term))
        if rest.is_one():
            self.conditions += added
            self._settles(name, scale, signs)
        else:
            added.append(self._rescaled(name, rest, multiplied(signs, scale.signs), scale))
            self.conditions += added
        return added

    def _settles(self, name: str, argument: Argument, signs: Signs) -> bool:
        """Whether an argument about a requirement's own value proves or refutes it."""
        if not argument.signs & signs:
            self._forward.append(Equals(self._name(), Term("both({}, {})", name, argument.term)))
            self.empty = True
        elif argument.signs <= signs:
            self._backward.append(Equals(name, argument.term))
        return self.empty or argument.signs <= signs

    def _split_off(self, name: str, value: RatFunc, factor: Poly, argument: Argument, below: Argument) -> Fact:
        """A factor of something that is not zero is not zero either."""
        fact = Fact(self._name(), factor, argument.signs - NULL)
        cofactor = Term("({})/({})", self.field(value.num / factor), below.term)
        self._forward.append(Factor(fact.name, argument.term, cofactor, name))
        return fact

    def _rescaled(self, name: str, poly: Poly, signs: Signs, scale: Argument) -> Fact:
        """The fact about `poly`, where the named value is poly·scale."""
        content, poly = primitive(poly)
        fact, term = Fact(self._name(), poly, signs), product([constant(content), scale]).term
        self._forward.append(Equals(fact.name, Term("{}/({})", name, term)))
        self._backward.append(Equals(name, Term("{}*({})", fact.name, term)))
        return fact

    def prune(self, *, with_squares: bool = False) -> None:
        """Drop each condition that the others imply, the longest first, and strip factors that they settle."""
        if len(self.conditions) > _MOST_PRUNED:
            return
        for fact in sorted(self.conditions, key=lambda condition: -len(condition.poly)):
            if self.empty:
                return
            place, knowledge = self.conditions.index(fact), self.knowledge([fact], with_squares=with_squares)
            before, after = self.conditions[:place], self.conditions[place + 1 :]
            self.conditions = before + self._simplify(fact.name, self.field(fact.poly), fact.signs, knowledge) + after

    def add_consequence(self, poly: Poly, argument: Argument) -> None:
        """State as a condition something that the others imply."""
        self.conditions.append(fact := Fact(self._name(), poly, argument.signs))
        self._forward.append(Equals(fact.name, argument.term))

    def drop(self, fact: Fact, argument: Argument) -> None:
        """Give up a condition that the others imply."""
        self.conditions.remove(fact)
        self._backward.append(Equals(fact.name, argument.term))

    def divide(self, fact: Fact, divisor: Poly, argument: Argument) -> None:
        """Give up a condition for its quotient by a polynomial of known sign, which the caller will state."""
        quotient, name = self.field(fact.poly) / self.field(divisor), self._name()
        self.conditions.remove(fact)
        self._forward.append(Equals(name, Term("{}/({})", fact.name, argument.term)))
        self._forward.append(Equals(self._name(), self.knowledge().argue(quotient.den).term))
        self._backward.append(Equals(fact.name, Term("{}*({})", name, argument.term)))
        self._backward.append(Given(name, Term("{}", quotient)))

    def blank(self) -> "SemialgebraicSet":
        """The set of the same assumptions, with no requirement yet."""
        twin = copy.copy(self)
        twin.conditions, twin._forward, twin._backward, twin.empty = [], [], [], False
        return twin

    def _deduced(self, facts: Iterable[Fact]) -> list[Lemma] | None:
        knowledge, lemmas = self.knowledge(with_squares=True), list[Lemma]()
        for fact in facts:
            if not (argument := knowledge.argue(fact.poly)).signs <= fact.signs:
                return None
            lemmas.append(Equals(fact.name, argument.term))
        return lemmas

    def equivalence(self, other: "SemialgebraicSet") -> tuple[list[Lemma], list[Lemma]] | None:
        """Lemmas from this set's requirements to those of one that began as its `blank`, and back; if any are found."""
        there, back = self._deduced(other.conditions), other._deduced(self.conditions)
        if there is None or back is None or other.empty:
            return None
        return (
            [*self.necessity(), *there, *reversed(other._backward)],
            [*other.necessity(), *back, *reversed(self._backward)],
        )

    def necessity(self) -> list[Lemma]:
        """Lemmas that lead from the assumptions and the requirements to the conditions, or to a contradiction."""
        return [*self._shared, *self._forward]

    def sufficiency(self) -> list[Lemma]:
        """Lemmas that lead from the assumptions and the conditions to the requirements."""
        given = [Given(fact.name, Term("{}", self.field(fact.poly))) for fact in self.conditions]
        return [*self._shared, *given, *reversed(self._backward)]
