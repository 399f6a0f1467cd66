"""The keys of `check` for a polynomial, and of Routh's and Jury's tables."""

import itertools
from collections.abc import Mapping

from exactpos.serialize.values import Keys
from exactpos.stability.criteria.methods import Skipped
from exactpos.stability.polynomials.check import PolynomialCheck, Tabulated


def polynomial_keys(found: PolynomialCheck) -> Keys:
    return {"positive": None, "violations": [], "verdict": found.verdict, "tests": {}, "roots": found.counts._asdict()}


def with_table(keys: Keys, found: Tabulated) -> Keys:
    own: Keys = {"stable": found.stable}
    if isinstance(found.table, Skipped):
        own["skipped"] = found.table.reason
    else:
        tails = (list(itertools.dropwhile(lambda entry: not entry, row[:0:-1])) for row in found.table.rows)
        own["table"] = [[row[0], *tail[::-1]] for row, tail in zip(found.table.rows, tails)]
    tests = keys["tests"]
    assert isinstance(tests, Mapping)
    return keys | {"tests": {**tests, found.method: own}}
