"""Stacks (c, n, n) of small dense matrices."""

import numpy as np

from hdg_elasticity.base.arrays import Floats


def whitening(matrices: Floats) -> Floats:
    """The lower triangular W with W A Wᵀ = I, so that A⁻¹ = Wᵀ W. Reads A's lower triangle."""
    return np.linalg.inv(np.linalg.cholesky(matrices))
