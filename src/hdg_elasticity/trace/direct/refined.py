"""Solve with the factor, and refine until the correction is small."""

from math import sqrt

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.deformation import Deformations
from hdg_elasticity.trace.direct.plan import DirectPlan, factor_of
from hdg_elasticity.trace.iterative.krylov import Operator, conjugate_gradients
from hdg_elasticity.trace.refinement import refine
from hdg_elasticity.trace.round_off import RoundOffError
from hdg_elasticity.trace.system import TraceLoad, TraceSystem

_SMALL = 1e-7  # a correction, over the solution
_SHIFTS = (0.0, 1e-14, 1e-12)
_REDUCTION, _MAX_ITERATIONS = 1e-6, 300


class DirectSolver:
    def __init__(self, deformations: Deformations, plan: DirectPlan, progress: Progress) -> None:
        self.deformations, system = deformations, deformations.system
        self._solve, self._is_shifted = _factor(system, plan, progress, deformations.pool)

    def solve(
        self, load: TraceLoad, progress: Progress, allowed: float = 0.0
    ) -> tuple[Floats, Floats]:
        """The free part of the trace, and the relative errors of the displacement and stress.

        allowed: a first correction that needs no refinement, if more than the usual.
        """
        deformations, system, solve = self.deformations, self.deformations.system, self._solve
        free = solve(load.right_side)
        if not np.isfinite(free).all():
            raise SolverError("the solution overflows: rescale the loads or the stiffness")
        residual, size = deformations.residual(load, free)
        correction = solve(residual)
        change = deformations.response(correction).size / size
        if change.max() <= max(_SMALL, allowed) and not self._is_shifted:
            return free + correction, change

        # Round-off has spoilt the softest modes of the factor. They are few, so CG soon finds them.
        def solve_by_cg(forces: Floats) -> Floats:
            norms: list[float] = []

            def count(norm: float) -> None:
                norms.append(norm)
                progress.update("refining the direct solution")
                if len(norms) > _MAX_ITERATIONS:
                    raise RoundOffError(system)

            goal = _REDUCTION * sqrt(abs(forces @ solve(forces)))
            run = conjugate_gradients(
                lambda trace: deformations.response(trace).forces, solve, forces, goal, count
            )
            if not run.norm <= goal:
                raise RoundOffError(system)
            return run.x

        free = solve_by_cg(load.right_side)
        return free, refine(deformations, load, solve_by_cg, free, _SMALL)


def _factor(
    system: TraceSystem, plan: DirectPlan, progress: Progress, pool: Workers
) -> tuple[Operator, bool]:
    """Its solve, and whether the diagonal had to be raised to keep all pivots positive."""
    for shift in _SHIFTS:
        try:
            return factor_of(system, plan, shift, progress, pool).solve, shift > 0
        except np.linalg.LinAlgError:
            continue
    raise RoundOffError(system)
