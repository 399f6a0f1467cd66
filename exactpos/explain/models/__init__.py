"""How a derivation introduces each model."""

from collections.abc import Callable, Sequence
from typing import Any

from exactpos.exact.expressions.expr import Expr, names
from exactpos.exact.expressions.relations import Relation
from exactpos.explain.models import companion, delay, general2d, interval, ladder, roesser, standard
from exactpos.explain.models.base import Description
from exactpos.explain.notation import capitalised
from exactpos.models import IntervalModel, Model
from exactpos.typeset.steps import Formula, Sentence, Step, details, in_words, joined, say, show
from exactpos.words import enumerated

_DESCRIBERS: dict[str, Callable[[Any], Description]] = {
    "standard": standard.describe,
    "delay": delay.describe,
    "2d": general2d.describe,
    "roesser": roesser.describe,
    "interval": interval.describe,
    "rc-ladder": ladder.describe,
    "companion": companion.describe,
}


def describe(model: Model) -> Description:
    return _DESCRIBERS[model.kind](model)


def _assumed(relations: Sequence[Relation]) -> Sentence:
    """Parameters with the same bound stand together, as in a, b > 0, and so do the two bounds of one."""
    groups: dict[object, list[Relation]] = {}
    for relation in relations:
        is_bound = isinstance(relation.left, Expr) and relation.left.op == "name" and not names(relation.right)
        groups.setdefault((relation.op, relation.right) if is_bound else relation, []).append(relation)
    shown, before = list[Formula](), None
    for *others, last in groups.values():
        if before and not others and before.right == last.left and before.op[0] == last.op[0] == "<":
            shown[-1] = show(f"{{}} {last.op.replace('<=', '≤')} {{}}", shown[-1], last.right)
        else:
            shown.append(joined(", ", [*(own.left for own in others), last]))
        before = last
    return in_words(shown)


def reduced_matrix(model: Model) -> list[Step]:
    """The one matrix A of a model that has several, where no theorem on stability is used."""
    formulas = [step for step in describe(model).reduction if isinstance(step, Formula)]
    return [say("We consider the matrix"), *formulas] if formulas else []


def definition(model: Model) -> list[Step]:
    """The system, as a page begins."""
    steps = list(describe(model).definition)
    if model.assumptions:
        word = "where" if isinstance(steps[-1], Formula) else "We assume that"
        steps.append(say(word + " {}.", _assumed(model.assumptions)))
    if model.labels:
        steps.append(say("The states are, in this order, {}.", enumerated(model.labels)))
    if model.source:
        steps.append(say("The system is taken from {}.", model.source.rstrip(".")))
    return details(*steps)


def _is_positive(model: Model) -> str:
    return "all these systems are positive" if isinstance(model, IntervalModel) else "the system is positive"


def positivity_theorem(model: Model) -> Sentence:
    own = describe(model)
    return say(f"{capitalised(_is_positive(model))} if and only if {own.needs}", source=own.source)


def positivity_holds(model: Model) -> Sentence:
    own = describe(model)
    return say(f"{own.holds}, so {_is_positive(model)}", source=own.source)
