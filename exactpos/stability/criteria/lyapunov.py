"""A diagonal Lyapunov matrix: Gao et al. 2005, Lemmas 2 and 4. Two linear solves replace the semidefinite program."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from exactpos.errors import Fault
from exactpos.exact.matrices.matrix import Matrix
from exactpos.stability.criteria.matrix import TestMatrix
from exactpos.stability.verdicts import Verdict
from exactpos.stability.witnesses.rational import Classification, classify


@dataclass(frozen=True)
class DiagonalLyapunov:
    """The diagonal of P, from d and w > 0 with Md < 0 and Mᵀw < 0."""

    d: list[fmpq]
    w: list[fmpq]
    p: list[fmpq]

    stable = True


@dataclass(frozen=True)
class NoLyapunov:
    """The witnesses of the transposed matrix, which give x ≥ 0 with Mx ≥ 0."""

    transposed: Classification

    stable = False


def diagonal(matrix: Matrix, shift: fmpq, d: Sequence[fmpq], w: Sequence[fmpq]) -> list[fmpq]:
    """P = diag(w/d), where Md < 0 and Mᵀw < 0, once it is confirmed.

    The form S on the left of (5) or (15) is a symmetric Metzler matrix, so Sd < 0 makes it negative definite.
    """
    p = [a / b for a, b in zip(w, d)]
    pushed = [weight * x for weight, x in zip(p, matrix.apply(d))]
    if shift:
        image = [x - weight for x, weight in zip(matrix.transposed.apply(pushed), w)]
    else:
        image = [x + y for x, y in zip(matrix.transposed.apply(w), pushed)]
    if max(image) >= 0:
        raise Fault("a diagonal Lyapunov matrix fails its inequality")
    return p


def form(matrix: Matrix, shift: fmpq, p: Sequence[fmpq]) -> Matrix:
    """AᵀP + PA, or in discrete time AᵀPA - P."""
    weights = Matrix.diagonal_of(p)
    return matrix.transposed @ weights @ matrix - weights if shift else matrix.transposed @ weights + weights @ matrix


def lyapunov_test(m: TestMatrix) -> DiagonalLyapunov | NoLyapunov:
    """A positive system is stable exactly when some positive diagonal P makes `form` negative definite.

    >>> lyapunov_test(TestMatrix.from_rows([[-2, 1], [1, -2]]))
    DiagonalLyapunov(d=[1, 1], w=[1, 1], p=[1, 1])
    """
    m.require_rational()
    dual = classify(m.matrix.transposed, m.shift)
    if dual.verdict is not Verdict.STABLE:
        return NoLyapunov(dual)
    primal = m.classification or classify(m.matrix, m.shift)
    if primal.verdict is not Verdict.STABLE:
        raise Fault("a matrix and its transpose got different verdicts")
    d, w = primal.witness.rationals, dual.witness.rationals
    return DiagonalLyapunov(d, w, diagonal(m.matrix, m.shift, d, w))
