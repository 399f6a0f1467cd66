"""A positive vector, or the Farkas alternative: Yang and Hu 2020, Theorems 2 to 4."""

from dataclasses import dataclass

from exactpos.errors import Undecided
from exactpos.stability.criteria.matrix import TestMatrix
from exactpos.stability.verdicts import Verdict
from exactpos.stability.witnesses.rational import Classification


@dataclass(frozen=True)
class PositiveVector:
    classification: Classification
    stable: bool


def vector_test(m: TestMatrix) -> PositiveVector:
    """A positive system is stable exactly when some v > 0 has Mv < 0. The search that found the verdict has that v."""
    if m.classification is None:
        raise Undecided("this method needs numbers, not parameters")
    return PositiveVector(m.classification, m.classification.verdict is Verdict.STABLE)
