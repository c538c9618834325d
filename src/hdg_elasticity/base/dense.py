"""Stacks (c, n, n) of small dense matrices."""

import numpy as np

from hdg_elasticity.base.arrays import Floats

_SMALL = 24


def whitening(matrices: Floats) -> Floats:
    """The lower triangular W with W A Wᵀ = I, so that A⁻¹ = Wᵀ W. Reads A's lower triangle."""
    return _inverse(np.asarray(np.linalg.cholesky(matrices)))


def _inverse(lower: Floats) -> Floats:
    """By halves, since NumPy's `inv` knows no triangles, and takes three times as long."""
    if lower.shape[-1] <= _SMALL:
        return np.asarray(np.linalg.inv(lower))
    half, inverse = lower.shape[-1] // 2, np.zeros_like(lower)
    first = inverse[..., :half, :half] = _inverse(lower[..., :half, :half])
    second = inverse[..., half:, half:] = _inverse(lower[..., half:, half:])
    inverse[..., half:, :half] = -second @ (lower[..., half:, :half] @ first)
    return inverse
