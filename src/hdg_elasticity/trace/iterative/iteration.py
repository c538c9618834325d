"""Solve the trace system by rounds of a Krylov method.

Where their products dominate, the iteration reads the matrices in single precision. Each round
gains a few digits and starts from the true residual, so the result is that of double precision.
If the true residual falls much less than the iteration believed, the problem is too
ill-conditioned for that, and double precision takes over.
"""

from math import sqrt

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.runtime.threads import ALONE, Workers
from hdg_elasticity.trace.iterative.correction import Corrector
from hdg_elasticity.trace.iterative.face_scaling import FaceScaling, scale_faces
from hdg_elasticity.trace.iterative.monitor import Monitor
from hdg_elasticity.trace.iterative.two_level import TwoLevels
from hdg_elasticity.trace.system import TraceSystem

# Entries of the cell matrices; a shared one counts a tenth for each use.
SINGLE_FROM, _THREADS_FROM = 2_000_000, 5_000_000
TIGHTEST = 1e-12
_REDUCTION_PER_ROUND = 1e-3
_MAX_DRIFT = 3.0


def solve_iteratively(
    system: TraceSystem, tolerance: float, monitor: Monitor, pool: Workers
) -> Floats:
    """The free part of the trace."""
    entries = sum(max(len(c.rows), c.batch.cells.size / 10) * c.size**2 for c in system.cells)
    if entries + 5 * system.numbering.n_free < _THREADS_FROM:
        pool = ALONE  # threads would only queue for the interpreter
    scaling = scale_faces(system, pool)
    is_single = entries > SINGLE_FROM and _fits_single_precision(scaling)
    corrector = Corrector(TwoLevels(scaling, np.float32 if is_single else np.float64, pool))

    free, forces = np.zeros(system.numbering.total), scaling.scaled_forces(system.right_side, pool)
    norm = first = corrector.norm(forces)
    monitor.method, goal, direction = corrector.method, tolerance * first, None
    monitor.begin(first, goal)
    while norm > goal:
        is_last = not corrector.is_rounded and norm < first
        round_goal = goal if is_last else max(goal, _REDUCTION_PER_ROUND * norm) / 1.1
        run = corrector.solve(forces, round_goal, monitor, direction)
        if not corrector.is_rounded and not run.norm <= round_goal:
            raise SolverError("the iterative solver did not converge: round-off broke it down")
        if np.isfinite(run.x).all():
            free += run.x
        if is_last:
            break
        forces = scaling.scaled_forces(system.residual(free, pool), pool)
        norm, direction = corrector.norm(forces), run.direction
        if corrector.is_rounded and not norm < _MAX_DRIFT * round_goal:
            corrector, direction = Corrector(TwoLevels(scaling, np.float64, pool)), None
        if system.lift_energy:  # prescribed displacements start the residual far above this
            energy = abs(system.lift_energy - system.right_side @ free)
            goal = monitor.goal = max(TIGHTEST * first, tolerance * min(first, sqrt(energy)))
    return free


def _fits_single_precision(scaling: FaceScaling) -> bool:
    scales = np.concatenate([own[:-1, 0, 0] for own in scaling.factors.values()])
    return bool(np.abs(np.log10(scales)).max() < 12)
