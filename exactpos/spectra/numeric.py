"""What can be known of the spectrum of one matrix without parameters."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from flint import fmpq, fmpz, fmpz_poly

from exactpos import limits
from exactpos.errors import Undecided
from exactpos.exact.algebra.ratfunc import simplified
from exactpos.exact.expressions import expr
from exactpos.exact.expressions.expr import HALF, ZERO, Entry
from exactpos.exact.expressions.readable import readable
from exactpos.exact.matrices.blocks import blocks
from exactpos.exact.matrices.matrix import Matrix
from exactpos.exact.numbers import reals
from exactpos.models.base import Constrained
from exactpos.spectra import eigenvalues as algebraic
from exactpos.spectra.eigenvalues import Eigenvalue
from exactpos.spectra.enclosure import Enclosure, enclose
from exactpos.spectra.radicals import in_radicals
from exactpos.spectra.tridiagonal import Bands
from exactpos.stability.positivity import violations
from exactpos.stability.witnesses.irrational import bounds, classify


@dataclass
class Spectrum:
    """What is known of one matrix without parameters.

    `factors` are those of its characteristic polynomial, as coefficients since FLINT's polynomials do not pickle.
    """

    matrix: Matrix
    continuous: bool
    positive: bool = field(init=False)
    factors: Sequence[tuple[list[fmpz], int]] = ()
    dominant: Entry | None = None
    eigenvalues: list[Eigenvalue] | None = None

    def __post_init__(self) -> None:
        matrix = self.matrix
        self.positive = not violations([Constrained("A", matrix, self.continuous)])
        bands = Bands.of(matrix)
        if bands and bands.is_uniform and self.positive:
            self.dominant = bands.eigenvalue(1)
            if matrix.rows <= 25 * limits.EIGENVALUE_STATES:
                self.eigenvalues = [Eigenvalue(x := bands.eigenvalue(k + 1), 1, x) for k in range(matrix.rows)]
            return
        with contextlib.suppress(Undecided):
            if matrix.trees:
                self._irrational()
                return
            self.factors = [(factor.coeffs(), count) for factor, count in algebraic.factors(matrix)]
            self.eigenvalues = algebraic.eigenvalues(self.parts)
            self.dominant = algebraic.dominant(self.parts, self.continuous, self.positive)

    @property
    def parts(self) -> list[tuple[fmpz_poly, int]]:
        return [(fmpz_poly(coefficients), count) for coefficients, count in self.factors]

    def _irrational(self) -> None:
        if self.matrix.rows > limits.CLOSED_FORM_STATES:
            return
        found: list[Eigenvalue] = []
        for real, square, m in in_radicals(self.matrix):
            side = reals.sign(square)
            offset = expr.power(reals.absolute(square), HALF) if side else ZERO
            for y in (offset, expr.neg(offset)) if side else (ZERO,):
                x, y = (expr.add(real, y), ZERO) if side >= 0 else (real, y)
                value = expr.add(x, expr.mul(y, expr.IMAGINARY)) if side < 0 else x
                same = [e for e in found if not reals.compare(e.real, x) and not reals.compare(e.imaginary, y)]
                count = m * (2 if not side and square != ZERO else 1) + sum(e.multiplicity for e in same)
                found = [e for e in found if e not in same] + [Eigenvalue(value, count, x, y)]
        self.eigenvalues = found
        sizes = [e.real if self.continuous else modulus(e) for e in found if e.imaginary == ZERO or not self.positive]
        self.dominant = max(sizes, key=reals.in_order)

    def enclosure(self, width: fmpq) -> Enclosure:
        """Rationals around the dominant value, and what proves any wider pair."""
        if self.positive:
            try:
                return self._by_vectors(width)
            except Undecided:
                if not self.parts:
                    raise
        if self.dominant is not None:
            return Enclosure(*reals.enclose(self.dominant, width), blocks(self.matrix))
        if self.parts:
            return Enclosure(*algebraic.dominant_ends(self.parts, self.continuous, width), blocks(self.matrix))
        raise Undecided(
            "the matrix is not positive, and has irrational entries or a block of more than "
            f"{limits.EIGENVALUE_STATES} states"
        )

    def _by_vectors(self, width: fmpq) -> Enclosure:
        if not self.matrix.trees:
            return enclose(self.matrix, width / 4)
        lower, upper = bounds(self.matrix, width / (4 * self.matrix.rows))
        return enclose(upper, width / 4)._replace(low=enclose(lower, width / 4).low)

    def exact_values(self) -> list[tuple[Entry, int]] | None:
        """Each eigenvalue and its multiplicity, where they are known."""
        if self.parts:
            return algebraic.exact_values(self.parts)
        if not self.eigenvalues:
            return None
        return [(own.value, own.multiplicity) for own in self.eigenvalues if own.value is not None]

    def known_eigenvalues(self) -> list[Eigenvalue]:
        if self.eigenvalues is None:
            raise Undecided(f"exact eigenvalues take rational blocks of up to {limits.EIGENVALUE_STATES} states")
        return self.eigenvalues

    def compare(self, value: Entry) -> int:
        """The sign of the dominant value minus a number."""
        if self.dominant is not None:
            return reals.compare(self.dominant, value)
        if not self.positive or not isinstance(value, fmpq):
            for width in (fmpq(1, 10) ** digits for digits in (10, 100)):
                low, high, *_ = self.enclosure(width)
                if (side := reals.compare(low, value)) == reals.compare(high, value):
                    return side
            raise Undecided(f"the dominant value could not be told from {readable(value)}")
        return classify(self.matrix, value).verdict.sign


def modulus(e: Eigenvalue) -> Entry:
    if e.imaginary == ZERO:
        return reals.absolute(e.real)
    return expr.power(simplified(expr.add(expr.mul(e.real, e.real), expr.mul(e.imaginary, e.imaginary))), HALF)
