"""The scaled trace system on two levels: its product and its preconditioner.

A motion is a pair [x, y] that stands for x + Z y, and a force r comes as [r, Zᵀ r]. The
preconditioner is then diag(I, C⁻¹). Keeping y apart is what lets single precision serve: the large,
nearly rigid part of a motion never meets the rounded matrices.
"""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.iterative import coarse as coarse_level
from hdg_elasticity.trace.iterative.coarse_space import (
    DISPLACEMENTS,
    PRESSURES,
    number_coarse,
    transfer,
)
from hdg_elasticity.trace.iterative.face_scaling import FaceScaling
from hdg_elasticity.trace.iterative.krylov import Operator
from hdg_elasticity.trace.iterative.operator import ScaledOperator


class TwoLevels:
    def __init__(self, scaling: FaceScaling, precision: type, pool: Workers) -> None:
        system = scaling.system
        self.scaling, self.pool, self.n = scaling, pool, system.numbering.n_free
        coarse = self.coarse = number_coarse(system)
        both = transfer(scaling, coarse, pool)
        self.bulk = both.only(PRESSURES) if coarse.n_pressures else None
        # The volume changes must cancel to the last digit, or λ would magnify the rest.
        coarse_precision = np.float64 if self.bulk else precision
        elements = coarse_level.coarse_elements(system, coarse, both, pool)
        exact = coarse_level.exact_solver(system, coarse, elements, coarse_precision, pool)
        self.solve_coarse: Operator = exact or coarse_level.multigrid(system, coarse, elements)
        self.needs_saddle_point = bool(self.bulk and not exact)
        self.transfer = both if self.bulk and exact else both.only(DISPLACEMENTS, coarse_precision)
        del elements, both
        self.precision = np.float64 if self.needs_saddle_point else precision
        self.vector_precision = coarse_precision
        self.operator = ScaledOperator(scaling, coarse, self.precision, pool)

    def paired(self, forces: Floats) -> Floats:
        return self._joined(forces, self.transfer.restrict(forces, self.pool))

    def precondition(self, forces: Floats) -> Floats:
        return self._joined(forces[: self.n], self.solve_coarse(forces[self.n :].astype(float)))

    def _joined(self, fine: Floats, coarse: Floats) -> Floats:
        return np.concatenate([fine, coarse], dtype=self.vector_precision)

    def multiply(self, motion: Floats) -> Floats:
        """For a sum of preconditioned forces, whose pressures q are then B (x + Z y)."""
        result, x, y = np.empty_like(motion), motion[: self.n], motion[self.n :]
        forces = result[: self.n]
        if self.bulk:
            push = self.bulk.prolong(y, self.pool)  # −Bᵀ q
            self.operator.apply(x + push, y, forces)
            forces -= push
        else:
            self.operator.apply(x, y, forces)
        result[self.n :] = self.transfer.restrict(forces, self.pool)
        return result

    def trace(self, motion: Floats) -> Floats:
        """x + Z y, unscaled."""
        system, x, y = self.scaling.system, motion[: self.n], motion[self.n :]
        d, width = system.mesh.dim, system.numbering.width
        moved = np.append(y[: self.coarse.n_displacements], np.zeros(d)).reshape(-1, d)
        rows = np.empty((system.numbering.total // width, width))
        for cells in system.cells:
            corners = moved.take(self.coarse.vertex[cells.batch.corners], axis=0, mode="clip")
            rows[cells.rows.ravel()] = (cells.vertex_traces[:, None] @ corners).reshape(-1, width)
        rows[self.n // width :] = 0
        x = x + self.bulk.prolong(y, self.pool) if self.bulk else x
        return rows.ravel() + self.scaling.trace(x, self.pool)
