"""The verdict on a positive system's matrix, with a vector that proves it (Yang and Hu 2020, Theorems 2 to 4).

With M = A - shift·I a Metzler matrix and α its largest real part:

- v > 0 and Mv < 0 prove α < 0;
- y ≥ 0 with yᵀM > 0 wherever y > 0 proves α > 0;
- v > 0 with Mv = 0, or y > 0 with yᵀM = 0, proves α = 0.

Floats propose, integers check, and an exact solve stands behind them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from exactpos.errors import Fault, Undecided
from exactpos.exact.expressions.expr import ONE, ZERO, Entry
from exactpos.exact.inequalities.simplex import whole_multiple
from exactpos.exact.matrices.blocks import blocks
from exactpos.exact.matrices.matrix import Floats, Indices, Matrix
from exactpos.exact.matrices.products import exactly, product_signs
from exactpos.exact.matrices.solve import solve
from exactpos.exact.numbers import reals
from exactpos.stability.verdicts import Verdict
from exactpos.stability.witnesses.proposals import Approximation


def rationals(vector: Sequence[Entry]) -> list[fmpq]:
    """A rational matrix's witness, whose entries are rational too."""
    found = [weight for weight in vector if isinstance(weight, fmpq)]
    assert len(found) == len(vector)
    return found


@dataclass(frozen=True)
class Witness:
    """A verdict, and the vector that proves it when multiplied from the right, or from the `left`."""

    verdict: Verdict
    vector: Sequence[Entry]
    left: bool = False

    @property
    def rationals(self) -> list[fmpq]:
        return rationals(self.vector)


@dataclass(frozen=True)
class Classification:
    """The witness of each block. A stable matrix counts as one block, and after an unstable one some may be missing."""

    matrix: Matrix
    shift: fmpq
    blocks: Sequence[tuple[Indices, Witness]]

    @property
    def verdict(self) -> Verdict:
        return self.witness.verdict

    @property
    def worst(self) -> tuple[Indices, Witness]:
        """The block that decides the verdict."""
        return max(self.blocks, key=lambda block: block[1].verdict.sign)

    @property
    def witness(self) -> Witness:
        return self.worst[1]

    def blamed(self) -> list[int]:
        """The states of the blocks that keep the matrix from being stable."""
        if (verdict := self.verdict) is Verdict.STABLE:
            return []
        return sorted(i for states, witness in self.blocks if witness.verdict is verdict for i in states.tolist())

    def covector(self) -> list[Entry] | None:
        """For a matrix that is not stable, y ≥ 0 with yᵀM ≥ 0; None if it is past the work limit."""
        states, witness = self.worst
        if not witness.left:
            try:
                witness = _exact(self.matrix.principal(states), self.shift)
            except Undecided:
                return None
        weights = dict(zip(states.tolist(), witness.vector))
        return [weights.get(i, ZERO) for i in range(self.matrix.rows)]


def classify(matrix: Matrix, shift: fmpq) -> Classification:
    """The verdict on a rational matrix with no negative entry off its diagonal.

    >>> classify(Matrix.from_rows([[fmpq(-1), fmpq(2)], [fmpq(1, 2), fmpq(-1)]]), ZERO).witness
    Witness(verdict=<Verdict.BOUNDARY: 'boundary'>, vector=[1, 2], left=True)
    """
    everything, approximation = np.arange(matrix.rows), Approximation.of(matrix, shift)
    if witness := _decaying(matrix, shift, approximation):
        return Classification(matrix, shift, [(everything, witness)])
    parts = blocks(matrix)
    if len(parts) == 1:
        return Classification(matrix, shift, [(everything, _irreducible(matrix, shift, approximation))])
    found, failure = [], None
    for states in parts:
        try:
            found.append((states, _block(matrix, shift, states)))
        except Undecided as error:
            failure = error
    if failure and all(witness.verdict is not Verdict.UNSTABLE for _, witness in found):
        raise failure
    if all(witness.verdict is Verdict.STABLE for _, witness in found):
        found = [(everything, Witness(Verdict.STABLE, _assembled(matrix, shift, found)))]
    return Classification(matrix, shift, found)


def _block(matrix: Matrix, shift: fmpq, states: Indices) -> Witness:
    if len(states) == 1:
        entry = matrix[states[0], states[0]]
        return Witness(Verdict.of_sign(reals.compare(entry, shift)), [ONE], left=entry >= shift)
    block = matrix.principal(states)
    approximation = Approximation.of(block, shift)
    return _decaying(block, shift, approximation) or _irreducible(block, shift, approximation)


def _whole(vector: Floats) -> list[fmpq]:
    if vector.max() < 2**53 and (vector == np.rint(vector)).all():
        return list(map(fmpq, vector.astype(np.int64).tolist()))
    return whole_multiple(exactly(vector))


def _decaying(matrix: Matrix, shift: fmpq, approximation: Approximation | None) -> Witness | None:
    for v in approximation.decaying() if approximation else ():
        if v.min() > 0 and product_signs(matrix, shift, v, wanted=-1) is not None:
            return Witness(Verdict.STABLE, _whole(v))
    return None


def _irreducible(matrix: Matrix, shift: fmpq, approximation: Approximation | None) -> Witness:
    for y in approximation.growing() if approximation else ():
        support = np.flatnonzero(y > 0)
        part = matrix if support.size == matrix.rows else matrix.principal(support)
        if support.size and product_signs(part.transposed, shift, y[support], wanted=1) is not None:
            return Witness(Verdict.UNSTABLE, _whole(y), left=True)
    for left in (True, False):
        if product_signs(matrix.transposed if left else matrix, shift, np.ones(matrix.rows), wanted=0) is not None:
            return Witness(Verdict.BOUNDARY, [ONE] * matrix.rows, left)
    return _exact(matrix, shift)


def _exact(matrix: Matrix, shift: fmpq) -> Witness:
    """For an irreducible matrix. One solve makes yᵀM vanish in all columns but the last, whose sign then decides."""
    m, n = matrix.shifted(shift), matrix.rows
    last_row, last_column = dict(m.line(n - 1)), m.transposed.line(n - 1)
    head = (
        solve(m.transposed.principal(np.arange(n - 1)), [-last_row.get(j, ZERO) for j in range(n - 1)]) if n > 1 else []
    )
    if head is not None and all(weight > 0 for weight in head):
        y = [*head, ONE]
        excess = sum((y[i] * value for i, value in last_column), ZERO)
        if excess == 0:
            return Witness(Verdict.BOUNDARY, whole_multiple(y), left=True)
        if excess < 0 and (v := solve(m, [-ONE] * n)):
            return Witness(Verdict.STABLE, whole_multiple(v))
    # Now α > 0. Then M - εI is unstable for small ε, and singular for only finitely many.
    for epsilon in (ZERO, *(fmpq(1, 2) ** (3**k) for k in range(14))):
        w = solve(m.transposed.shifted(epsilon), [ONE] * n)
        if w and max(w) > 0:
            return Witness(Verdict.UNSTABLE, whole_multiple([max(weight, ZERO) for weight in w]), left=True)
    raise Fault("an unstable block has no witness")


def _assembled(matrix: Matrix, shift: fmpq, found: list[tuple[Indices, Witness]]) -> list[fmpq]:
    """One v for the whole matrix: each block's own, scaled until it outweighs what the earlier blocks feed in."""
    v = [ZERO] * matrix.rows
    for states, witness in found:
        own, scale = dict(zip(states.tolist(), witness.rationals)), ONE
        for i in own:
            line = list(matrix.line(i))
            decay = shift * own[i] - sum((value * own[j] for j, value in line if j in own), ZERO)
            inflow = sum((value * v[j] for j, value in line if j not in own), ZERO)
            scale = max(scale, fmpq((inflow / decay).floor() + 1))
        for i, weight in own.items():
            v[i] = scale * weight
    return v
