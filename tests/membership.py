"""Regions against `check` on single members, whose entries Python has worked out."""

import re
from fractions import Fraction

import sympy

import exactpos as ep
import oracles
from families import HAIR, number

WANTS = ("positive-stable", "positive-stable", "stable", "positive")


def satisfies(relations, point):
    try:
        return all(oracles.value_at(relation, point) for relation in relations)
    except ZeroDivisionError:
        return False


def member(model, time, keys, point):
    """None where the family has no member."""
    try:
        return ep.System.of(model, time=time, **{key: oracles.matrix_at(a, point) for key, a in keys.items()})
    except (ZeroDivisionError, ep.InputError):
        return None


def near(end):
    """The number itself where it is rational, and one a hair to either side."""
    middle = oracles.fraction(end if end.is_Rational else sympy.Rational(end.evalf(40)))
    return [middle - HAIR, middle + HAIR, *[middle] * end.is_Rational]


def exact(point):
    return {str(name): oracles.fraction(x) for name, x in point.items()}


def at(value, point):
    return value.xreplace({symbol: sympy.Rational(point[symbol.name]) for symbol in value.free_symbols})


def meets(conditions, point):
    """For conditions as the JSON has them."""
    texts = [re.sub(r"^(Eq|Ne)\((.*), (.*)\)$", r"\2 \1 \3", text) for text in conditions or ()]
    return satisfies([text.replace(" Eq ", " == ").replace(" Ne ", " != ") for text in texts], point)


def within(piece, x, point):
    lower, upper, x = at(piece.lower, point), at(piece.upper, point), sympy.Rational(x)
    return bool((lower <= x if piece.lower_closed else lower < x) and (x <= upper if piece.upper_closed else x < upper))


def samples(rng, names, count):
    for _ in range(count):
        point = {name: rng.choice([number(rng, zeros=0.1), abs(number(rng, zeros=0.1)) / 4]) for name in names}
        yield point
        if len(names) > 1 and rng.random() < 0.3:
            yield {**point, names[0]: 1 - point[names[1]]}


def confirm_region(rng, result, holds_at, assume=(), solved=None):
    """`holds_at` answers for one point that meets the assumptions."""
    names, conditions = list(map(str, result.parameters)), result.to_json().get("conditions")
    solved = names[0] if len(names) == 1 else solved
    assert result.set is not None
    for k, base in enumerate(samples(rng, names, 10)):
        points = [base]
        pieces, own = result.region, conditions
        if solved and pieces is None:
            cases = zip(result.cases, result.to_json()["cases"])
            applying = [case.region for case, texts in cases if meets(texts["conditions"], base)]
            pieces, own = [piece for region in applying for piece in region], []
        allowed = meets(own, base) and satisfies([text for text in assume if f"{solved}" not in text], base)
        if solved and allowed and (k == 0 or len(names) > 1):
            ends = [at(end, base) for piece in pieces for end in (piece.lower, piece.upper)]
            points += [{**base, solved: x} for end in ends if end.is_finite for x in near(end)]
        for point in points:
            assumed = satisfies(assume, point)
            if solved:
                inside = allowed and any(within(piece, point[solved], point) for piece in pieces)
                found = assumed and holds_at(point)
                assert inside == found or (found is None and (len(names) > 1 or not inside)), point
            elif assumed:
                assert holds_at(point) in (allowed, None), point
    if len(names) == 1 and result.holds:
        for text in re.findall(r"(?<=\[)-?[\d.]+(?=,)|(?<=, )-?[\d.]+(?=\])", result.decimal):
            assert holds_at({solved: Fraction(text)})
