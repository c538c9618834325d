"""The forces and the size of a trace, from what is left of it in each cell but rigid motion.

The cells of a slender body move and turn far more than they deform. Round-off in a cell's matrix
resists that motion like springs to the ground, which can be stiffer than the body. So the motion
is taken out before the product, and the forces are left in balance. In exact arithmetic neither
step changes anything.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.cell_matrices import CellMatrices
from hdg_elasticity.trace.rigid_motions import free_rigid_motions, without
from hdg_elasticity.trace.system import TraceLoad, TraceSystem, gathered

# Deformation over motion, below which a body counts as moved rigidly. Round-off grows with λ/μ.
_UNSTRAINED, _UNSTRAINED_PER_RATIO = 1e-10, 2e-13
_MATRIX_ROUND_OFF = 20 * np.finfo(float).eps  # fitted on bars whose discrete solution is known


@dataclass(frozen=True)
class Response:
    """To one trace. Stresses are root mean squares over a cell, to within a small factor."""

    forces: Floats  # K̂ û; zero on the faces without unknowns
    displacement: float  # the largest
    deformation: float  # the largest, without each cell's rigid motion
    stresses: Floats  # (cells,), without the mean pressure of nearly incompressible cells
    pressure: float  # the largest of those

    @property
    def size(self) -> Floats:
        """The largest displacement and stress."""
        return np.array([self.displacement, max(self.stresses.max(), self.pressure)])


class Deformations:
    def __init__(self, system: TraceSystem, pool: Workers) -> None:
        self.system, self.pool = system, pool
        self._rigid = pool.map(free_rigid_motions, system.cells)
        ratio = max(float((cells.batch.lam / cells.batch.mu).max()) for cells in system.cells)
        self._unstrained = max(_UNSTRAINED, _UNSTRAINED_PER_RATIO * ratio)

    def response(self, trace: Floats) -> Response:
        stresses = np.empty(self.system.mesh.n_cells)

        def of_batch(index: int) -> tuple[Floats, float, float]:
            cells, strained = self.system.cells[index], self._strained(index, trace)
            forces, volume, pressure = cells.times(strained), cells.volume[:, None], 0.0
            if cells.has_springs:  # they act on the whole motion, and are no stress
                forces -= cells.of_springs(strained)
            energy = np.abs(np.einsum("cmt,cmt->cm", strained, forces))
            stresses[cells.batch.cells] = np.sqrt(2 * cells.batch.mu[:, None] / volume * energy)
            if cells.bulk is not None:
                squeeze = strained @ cells.bulk[..., None]
                forces += squeeze * cells.bulk[:, None]
                means = np.sqrt(cells.batch.lam[:, None] / volume) * squeeze[..., 0]
                pressure = np.abs(means).max()
            forces = without(self._rigid[index], forces)
            if cells.has_springs:
                forces += cells.of_springs(self._of_cells(index, trace))
            return forces, np.abs(strained).max(), pressure

        forces, deformations, pressures = zip(
            *self.pool.map(of_batch, range(len(self._rigid))), strict=True
        )
        total = self._gathered(forces)
        return Response(total, np.abs(trace).max(), max(deformations), stresses, max(pressures))

    def residual(self, load: TraceLoad, free: Floats) -> tuple[Floats, Floats]:
        """f̂ − K̂ û, and this solution's displacement and stress, which errors are relative to.

        That stress leaves the pressure out, since heat may cancel nearly all of it.
        """
        system = self.system
        whole = own = self.response(free)
        stresses = own.stresses
        if load.prescribed.any():
            whole = self.response(load.prescribed + free)
            stresses, lift = whole.stresses.copy(), load.prescribed.reshape(-1, self._width)
            for cells in system.cells:  # a partly held cell's matrix does not know how it is moved
                held = np.flatnonzero(cells.batch.held.any(axis=1))
                is_moved = lift[cells.rows[held]].any(axis=(2, 3))
                stresses[cells.batch.cells[held][is_moved]] = 0
        is_strained = whole.deformation > self._unstrained * whole.displacement
        stress = stresses.max() or whole.stresses.max() or np.inf if is_strained else np.inf
        return load.right_side - own.forces, np.array([whole.displacement or np.inf, stress])

    def round_off(self, free: Floats, seed: int) -> Floats:
        """Forces like those by which the rounding of the cell matrices changes K̂ û.

        No residual shows them. They are random, but the same in all cells of a class.
        """
        rng, forces = np.random.default_rng(seed), []
        for index, cells in enumerate(self.system.cells):
            scales = np.sqrt(_cancelled_diagonal(cells))[:, None]
            sizes = np.linalg.norm(scales * self._strained(index, free), axis=2, keepdims=True)
            noise = _MATRIX_ROUND_OFF * sizes * scales * rng.standard_normal(scales.shape)
            forces.append(without(self._rigid[index], noise))
        return self._gathered(forces)

    def _gathered(self, forces: Sequence[Floats]) -> Floats:
        total = gathered(self.system.numbering, self.system.cells, forces)
        total[self.system.numbering.n_free :] = 0
        return total

    @property
    def _width(self) -> int:
        return self.system.numbering.width

    def _strained(self, index: int, trace: Floats) -> Floats:
        return without(self._rigid[index], self._of_cells(index, trace))

    def _of_cells(self, index: int, trace: Floats) -> Floats:
        """(c, m, t d), for the cells of one batch."""
        rows = self.system.cells[index].rows
        return trace.reshape(-1, self._width).take(rows, axis=0).reshape(*rows.shape[:2], -1)


def _cancelled_diagonal(cells: CellMatrices) -> Floats:
    """(c, t d): the size of the terms that made K₀'s diagonal. Along normals they are of λ's."""
    diagonal, d, degree = cells.diagonal(), cells.batch.dim, cells.batch.spaces.degree
    if cells.bulk is not None:
        for span in cells.spans:
            of_constant = cells.bulk[:, span.start : span.start + d] ** 2
            diagonal[:, span] += (degree + 1) ** 2 * np.tile(
                of_constant, (span.stop - span.start) // d
            )
    return diagonal
