"""Stacks (c, n, n) of small dense matrices."""

from functools import cache
from math import isqrt

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints


def whitening(matrices: Floats) -> Floats:
    """The lower triangular W with W A Wᵀ = I, so that A⁻¹ = Wᵀ W.

    By halves, because at these sizes products run six times faster than LAPACK's solves.
    Only the lower triangle of A is read.
    """
    n = matrices.shape[-1]
    if n <= (10 if len(matrices) > 16 else 40):  # halving further would cost more in calls
        return np.linalg.inv(np.linalg.cholesky(matrices))
    h, result = n // 2, np.zeros(matrices.shape)
    first = result[:, :h, :h] = whitening(matrices[:, :h, :h])
    coupling = matrices[:, h:, :h] @ first.mT.copy()
    second = result[:, h:, h:] = whitening(matrices[:, h:, h:] - coupling @ coupling.mT.copy())
    np.matmul(-second, coupling @ first, out=result[:, h:, :h])
    return result


def packed(matrices: Floats) -> Floats:
    """(c, n (n + 1) / 2): the lower triangles."""
    c, n, _ = matrices.shape
    return matrices.reshape(c, n * n).take(_places(n)[0], axis=1)


def symmetric(triangles: Floats) -> Floats:
    """(c, n, n), from `packed`."""
    return triangles.take(_places(isqrt(2 * triangles.shape[1]))[1], axis=1)


def lower(triangles: Floats) -> Floats:
    """(c, n, n) with zeros above the diagonal, from `packed`.

    It is stored by columns: BLAS is quick with a small transposed factor only on the left.
    """
    matrices = symmetric(triangles)
    matrices *= _places(matrices.shape[1])[2]
    return matrices.mT


@cache
def _places(n: int) -> tuple[Ints, Ints, Floats]:
    """Of the triangle in the matrix, of the matrix in the triangle; a mask of the upper one."""
    rows, columns = np.tril_indices(n)
    in_triangle = np.empty((n, n), dtype=np.int64)
    in_triangle[rows, columns] = in_triangle[columns, rows] = np.arange(len(rows))
    return rows * n + columns, in_triangle, np.tri(n).T.copy()
