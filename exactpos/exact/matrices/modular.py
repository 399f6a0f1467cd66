"""All leading minors of a large matrix of integers, from its LU factors modulo many primes."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

_PRIMES_AT_ONCE = 16


def _primes(n: int) -> Iterator[int]:
    """Downward from where a sum of n products of residues still fits a machine integer."""
    return (p for p in range(math.isqrt(2**62 // n), 2, -1) if fmpz(p).is_prime())


def _pivots(a: NDArray[np.int64], primes: list[int]) -> NDArray[np.int64]:
    """The diagonal of U, for one matrix of residues per prime (Doolittle). What follows a 0 means nothing."""
    moduli, n = np.array(primes)[:, None], a.shape[1]
    lower, upper = np.zeros_like(a), np.zeros_like(a)  # U is transposed, so that every sum runs along a row.
    for k in range(n):
        upper[:, k:, k] = (a[:, k, k:] - np.einsum("pji,pi->pj", upper[:, k:, :k], lower[:, k, :k])) % moduli
        column = (a[:, k:, k] - np.einsum("pji,pi->pj", lower[:, k:, :k], upper[:, k, :k])) % moduli
        inverses = [pow(pivot or 1, -1, p) for pivot, p in zip(upper[:, k, k].tolist(), primes)]
        lower[:, k:, k] = column * np.array(inverses)[:, None] % moduli
    return upper[:, range(n), range(n)]


def modular_minors(matrix: fmpz_mat) -> list[int] | None:
    """None if a minor before the last is 0, where elimination would have to exchange rows.

    The primes' product exceeds twice Hadamard's bound, so the Chinese remainder theorem gives each minor.

    >>> modular_minors(fmpz_mat([[2, 1, 0], [1, -3, 1], [0, 1, 2]]))
    [2, -7, -16]
    """
    rows = [list(map(int, row)) for row in matrix.tolist()]
    bound = math.prod(math.isqrt(sum(x * x for x in row)) + 1 for row in rows)
    if bound.bit_length() > 400 * len(rows):  # Reducing such long entries costs more than it saves.
        return None
    entries = np.array(rows, dtype=np.int64 if max(max(map(abs, row)) for row in rows) < 2**63 else object)
    supply, minors, modulus = _primes(len(rows)), [0] * len(rows), 1
    while modulus <= 2 * bound:
        primes, before = list(itertools.islice(supply, _PRIMES_AT_ONCE)), modulus
        residues = np.array([entries % p for p in primes], dtype=np.int64)
        for p, pivots in zip(primes, _pivots(residues, primes).tolist()):
            if all(pivots[:-1]):
                inverse, residue = pow(modulus, -1, p), 1
                for k, pivot in enumerate(pivots):
                    residue = residue * pivot % p
                    minors[k] += modulus * ((residue - minors[k]) * inverse % p)
                modulus *= p
        if modulus == before:
            return None
    return [minor - modulus if 2 * minor > modulus else minor for minor in minors]
