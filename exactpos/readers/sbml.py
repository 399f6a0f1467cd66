"""SBML, through python-libsbml. Only its tree of a formula is used, and nothing is evaluated."""

import math
import re
from collections.abc import Mapping
from typing import Any

from flint import fmpq

from exactpos import limits
from exactpos.errors import InputError, located
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import ONE, Entry
from exactpos.exact.expressions.parser import assign, bounded_power, parse
from exactpos.models import Time
from exactpos.readers.equations import expanded
from exactpos.readers.messages import quoted
from exactpos.readers.problem import Problem
from exactpos.words import printable

_MOST_NODES = 200_000


def is_sbml(text: str) -> bool:
    return text.lstrip().startswith("<") and "<sbml" in text[:5_000]


def _number(value: float) -> Entry:
    if not math.isfinite(value):
        raise InputError("a value is missing or infinite")
    return parse(repr(value))


class _Model:
    def __init__(self, model: Any, sbml: Any) -> None:
        self.model, self.sbml, self.room = model, sbml, _MOST_NODES
        self.locals: dict[str, Entry] = {}

    def formula(self, node: Any, bound: Mapping[str, Entry] = {}, depth: int = 0) -> Entry:
        self.room -= 1
        if node is None or depth > limits.NESTING or self.room < 0:
            raise InputError("a formula is missing, too long or too deeply nested")
        sbml, kind = self.sbml, node.getType()
        parts = [self.formula(node.getChild(k), bound, depth + 1) for k in range(node.getNumChildren())]
        match kind, parts:
            case sbml.AST_NAME, []:
                return bound.get(node.getName(), expr.name(node.getName()))
            case sbml.AST_INTEGER | sbml.AST_RATIONAL, []:
                return expr.div(fmpq(node.getNumerator()), fmpq(node.getDenominator()))
            case sbml.AST_REAL, []:
                return _number(node.getReal())
            case sbml.AST_REAL_E, []:
                return expr.mul(_number(node.getMantissa()), bounded_power(fmpq(10), fmpq(node.getExponent())))
            case sbml.AST_PLUS | sbml.AST_TIMES, _:
                return (expr.add if kind == sbml.AST_PLUS else expr.mul)(*parts)
            case sbml.AST_MINUS, [_] | [_, _]:
                return expr.sub(*parts) if len(parts) == 2 else expr.neg(parts[0])
            case sbml.AST_DIVIDE, [above, below]:
                return expr.div(above, below)
            case sbml.AST_POWER | sbml.AST_FUNCTION_POWER, [base, exponent]:
                return bounded_power(base, exponent)
            case sbml.AST_FUNCTION_EXP, [argument]:
                return expr.call("exp", argument)
            case sbml.AST_FUNCTION, _ if function := self.model.getFunctionDefinition(node.getName()):
                names = [function.getArgument(k).getName() for k in range(function.getNumArguments())]
                if len(names) == len(parts):
                    return self.formula(function.getBody(), dict(zip(names, parts)), depth + 1)
        raise InputError(f"{quoted(sbml.formulaToL3String(node))} is not read: a rate must be rational, or hold exp")

    def size(self, species: Any) -> Entry:
        """What an amount is divided by, to give the value that the species has in formulas."""
        return ONE if species.getHasOnlySubstanceUnits() else expr.name(species.getCompartment())

    def initial(self, name: str, depth: int = 0) -> Entry | None:
        """The value at the start, where the file gives one."""
        model = self.model
        if own := model.getInitialAssignment(name) or model.getAssignmentRuleByVariable(name):
            entry = self.formula(own.getMath(), {}, depth)
        elif species := model.getSpecies(name):
            if species.isSetInitialAmount():
                entry = expr.div(_number(species.getInitialAmount()), self.size(species))
            else:
                volume = expr.name(species.getCompartment()) if species.getHasOnlySubstanceUnits() else ONE
                entry = expr.mul(_number(species.getInitialConcentration()), volume)
        elif compartment := model.getCompartment(name):
            return _number(compartment.getSize()) if compartment.isSetSize() else None
        else:
            own = model.getParameter(name)
            return _number(own.getValue()) if own and own.isSetValue() else self.locals.get(name)
        values = {expr.name(other): self.initial(other, depth + 1) for other in expr.names(entry)}
        return assign(entry, {leaf: value for leaf, value in values.items() if value is not None})

    def definition(self, name: str) -> Entry | None:
        with located(printable(name, 60)):
            rule = self.model.getAssignmentRuleByVariable(name)
            return self.formula(rule.getMath()) if rule else self.initial(name)

    def rate(self, reaction: Any) -> Entry:
        if (law := reaction.getKineticLaw()) is None or reaction.getFast():
            raise InputError("it has no kinetic law, or is marked as fast")
        bound = {}
        for local in map(law.getParameter, range(law.getNumParameters())):
            name = f"{local.getId()}_{reaction.getId()}"
            while self.model.getElementBySId(name) or name in self.locals:
                name += "_"
            self.locals[name], bound[local.getId()] = _number(local.getValue()), expr.name(name)
        return self.formula(law.getMath(), bound)

    def count(self, part: Any) -> Entry:
        is_set = part.isSetId() and (self.model.getRule(part.getId()) or self.model.getInitialAssignment(part.getId()))
        if part.isSetStoichiometryMath() or is_set:
            raise InputError("a stoichiometry that is a formula is not read")
        return expr.div(_number(part.getStoichiometry()), fmpq(part.getDenominator()))

    def sides(self) -> dict[str, Entry]:
        model = self.model
        free = (x for x in model.getListOfSpecies() if not (x.getBoundaryCondition() or x.getConstant()))
        terms: dict[str, list[Entry]] = {x.getId(): [] for x in free if not model.getRule(x.getId())}
        for reaction in model.getListOfReactions():
            with located(f"the reaction {printable(reaction.getId(), 60)}"):
                rate = self.rate(reaction)
                for sign, parts in ((-ONE, reaction.getListOfReactants()), (ONE, reaction.getListOfProducts())):
                    for part in (own for own in parts if own.getSpecies() in terms):
                        size = self.size(model.getSpecies(part.getSpecies()))
                        terms[part.getSpecies()].append(expr.div(expr.mul(sign, self.count(part), rate), size))
        found = {state: expr.add(*own) for state, own in terms.items()}
        for rule in model.getListOfRules():
            if rule.isAlgebraic() or model.getCompartment(rule.getVariable()):
                raise InputError("an algebraic rule, or a rule for a compartment, is not read")
            if rule.isRate():
                found[rule.getVariable()] = self.formula(rule.getMath())
        sizes = {expr.name(own.getId()): self.initial(own.getId()) for own in model.getListOfCompartments()}
        return {x: assign(side, {k: v for k, v in sizes.items() if v is not None}) for x, side in found.items()}


def problem_of(text: str, notes: list[str]) -> Problem:
    try:
        import libsbml
    except ImportError:
        raise InputError('SBML needs python-libsbml: run pip install ".[sbml]" in a clone of exactpos') from None
    if re.search(r"<!(?:DOCTYPE|ENTITY)|:required *= *.true|conversionFactor", text):
        raise InputError("SBML with a document type, a required package or a conversion factor is not read")
    document = libsbml.readSBMLFromString(text)
    errors = [document.getError(k) for k in range(document.getNumErrors())]
    if error := next((own for own in errors if own.isError() or own.isFatal()), None):
        raise InputError(f"line {error.getLine()}: not valid SBML: {printable(error.getShortMessage(), 200)}")
    if document.getModel() is None:
        raise InputError("it holds no model")
    model = _Model(document.getModel(), libsbml)
    notes += ["events left out"] if model.model.getNumEvents() else []
    equations = expanded(model.sides(), model.definition, notes)
    if rates := [name for name in sorted(equations.parameters) if model.model.getReaction(name)]:
        raise InputError(f"a formula holds the rate of the reaction {rates[0]}, which is not read")
    return Problem({}, "equations", Time.CONTINUOUS, title=model.model.getName(), equations=equations)
