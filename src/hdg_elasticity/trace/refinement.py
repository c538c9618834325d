"""Iterative refinement down to round-off, and the error that this leaves."""

from collections.abc import Callable

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.trace.deformation import Deformations
from hdg_elasticity.trace.system import TraceLoad

_MAX_STEPS = 12


def refine(
    deformations: Deformations,
    load: TraceLoad,
    solve: Callable[[Floats], Floats],
    free: Floats,
    accuracy: float,
) -> Floats:
    """Correct `free` in place, until a correction is within `accuracy` or no longer shrinks.

    solve: from forces to the trace that they cause, to a few digits.
    Returns the relative errors of the displacement and the stress: the last correction, and what
    the rounding of the cell matrices does to this solution.
    """
    change = np.full(2, np.inf)
    for _ in range(_MAX_STEPS):
        residual, size = deformations.residual(load, free)
        correction = solve(residual)
        free += correction
        previous, change = change, deformations.response(correction).size / size
        if not ((change > accuracy) & (change < previous / 2)).any():
            break
    # One sample may happen to miss the softest mode.
    samples = (solve(deformations.round_off(free, seed)) for seed in range(2))
    return change + np.max([deformations.response(trace).size for trace in samples], axis=0) / size
