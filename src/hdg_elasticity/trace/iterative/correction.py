"""One Krylov run: from forces on the faces to the trace that they cause."""

from dataclasses import replace
from math import sqrt

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.trace.iterative.krylov import Run, conjugate_gradients, minres
from hdg_elasticity.trace.iterative.monitor import Monitor
from hdg_elasticity.trace.iterative.saddle_point import saddle_point
from hdg_elasticity.trace.iterative.two_level import TwoLevels


class Corrector:
    """Forces are in scaled unknowns, and the traces that come back are not."""

    def __init__(self, levels: TwoLevels, monitor: Monitor) -> None:
        self.levels, self.is_rounded = levels, levels.precision is np.float32
        self.monitor, monitor.method = monitor, "minres" if levels.needs_saddle_point else "cg"
        self._multiply, self._precondition = (
            saddle_point(levels)
            if levels.needs_saddle_point
            else (levels.multiply, levels.precondition)
        )

    def norm(self, forces: Floats) -> float:
        """√(rᵀ M⁻¹ r)"""
        unit, right_side = self._right_side(forces)
        return unit * sqrt(abs(right_side @ self._precondition(right_side)))

    def solve(self, forces: Floats, goal: float, direction: Floats | None = None) -> Run:
        """Until the norm of the residual is `goal`. With its `direction`, CG resumes a run."""
        levels, (unit, right_side) = self.levels, self._right_side(forces)
        task = self._multiply, self._precondition, right_side, goal / unit

        def report(norm: float) -> None:
            self.monitor(unit * norm)

        if levels.needs_saddle_point:
            run = minres(*task, report)
            return Run(unit * levels.scaling.trace(run.x[: levels.n], levels.pool), unit * run.norm)
        kind = levels.vector_precision
        resumed: Floats | None = None if direction is None else (unit * direction).astype(kind)
        run = conjugate_gradients(*task, report, resumed)
        if run.direction is not None:
            run = replace(run, direction=run.direction.astype(float) / unit)
        return replace(self._unscaled(run, unit), late=run.late and self._unscaled(run.late, unit))

    def _unscaled(self, run: Run, unit: float) -> Run:
        return replace(run, x=unit * self.levels.trace(run.x), norm=unit * run.norm)

    def _right_side(self, forces: Floats) -> tuple[float, Floats]:
        """Single precision has a short range, so the iteration sees forces of about 1."""
        levels, unit = self.levels, float(np.abs(forces).max()) or 1.0
        if levels.needs_saddle_point:
            return unit, np.pad(forces / unit, (0, levels.coarse.n_pressures))
        return unit, levels.paired(forces / unit)
