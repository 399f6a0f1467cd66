"""The strongly connected blocks of a square matrix."""

import graphlib

import numpy as np

from exactpos.exact.matrices.matrix import Indices, Matrix

# Below this size, importing scipy takes longer than the work.
SMALL = 64


def components(matrix: Matrix) -> Indices:
    """For each state, the first state of its block."""
    n = matrix.rows
    if n <= SMALL:
        reach = np.eye(n, dtype=bool)
        reach[matrix.row, matrix.col] = True
        for k in range(n):
            reach |= reach[:, k : k + 1] & reach[k]
        return np.asarray((reach & reach.T).argmax(axis=1))
    if len(matrix.values) > n * n - n + 1:
        return np.zeros(n, dtype=np.intp)  # too full to fall apart
    from scipy.sparse import csgraph, csr_matrix

    pattern = csr_matrix((np.ones(len(matrix.col)), matrix.col, matrix.starts), shape=matrix.shape)
    labels = csgraph.connected_components(pattern, connection="strong")[1]
    return np.asarray(np.unique(labels, return_index=True)[1][labels])


def blocks(matrix: Matrix) -> list[Indices]:
    """The states of each block, in an order that makes the matrix block lower triangular.

    >>> from flint import fmpq
    >>> [b.tolist() for b in blocks(Matrix.from_entries((3, 3), dict.fromkeys([(0, 1), (1, 2), (2, 1)], fmpq(1))))]
    [[1, 2], [0]]
    """
    labels = components(matrix)
    order = np.argsort(labels, kind="stable")
    firsts, starts = np.unique(labels[order], return_index=True)
    if len(firsts) == 1:
        return [order]
    members = dict(zip(firsts.tolist(), np.split(order, starts[1:])))
    sorter = graphlib.TopologicalSorter[int](dict.fromkeys(members, ()))
    for edge in np.unique(labels[matrix.row] * matrix.rows + labels[matrix.col]).tolist():
        fed, feeder = divmod(edge, matrix.rows)
        if fed != feeder:
            sorter.add(fed, feeder)
    return [members[first] for first in sorter.static_order()]
