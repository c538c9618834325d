"""What the error of the singular cells does to the rest of the body.

Their error has parts of both signs, so it may hardly change with the degree although it is large.
Its energy W has no sign. By reciprocity it acts as a pair of forces, which at the distance r add
a stress of about E W / (σ r^d), with σ the singular stress at that distance.
"""

from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.policy.accuracy.constants import OF_POLLUTERS
from hdg_elasticity.policy.accuracy.estimate.errors import least_in_cells
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.runtime.threads import workers


class Polluters:
    """energy: W of each cell. stress: its usual one. exponents: by vertex."""

    def __init__(
        self, fields: DiscreteFields, energy: Floats, stress: Floats, exponents: Floats
    ) -> None:
        # A support without area has no finite energy, and its force is known: it is left out.
        model, mesh, is_singular = (
            fields.model,
            fields.given_mesh,
            (exponents > 0) & (exponents < 1),
        )
        counts = np.concatenate([is_singular[b.corners].sum(axis=1) for b in mesh.blocks])
        sums = [(mesh.points * is_singular[:, None])[b.corners].sum(axis=1) for b in mesh.blocks]
        self.cells = cells = np.flatnonzero(counts)
        self._x = np.concatenate(sums)[cells] / counts[cells, None]
        self._sizes = np.linalg.norm(mesh.cell_centres[cells] - self._x, axis=1)
        self._sizes = np.maximum(self._sizes, fields.measures.volume[cells] ** (1 / mesh.dim))
        self._pairs = energy[cells] / np.maximum(stress[cells], 1e-300)
        self._young = np.array([law.young for law in model.laws])[model.material_of_cell[cells]]
        self._centres = mesh.cell_centres
        self._powers = 1 - least_in_cells(mesh, exponents)[cells]

    def stresses(self, x: Floats) -> Floats:
        """(points, singular cells)"""
        return OF_POLLUTERS * self._young * self._falling(x, x.shape[1])

    def displacements(self, x: Floats) -> Floats:
        return OF_POLLUTERS * self._falling(x, x.shape[1] - 1)

    @cached_property
    def stress_in_cells(self) -> Floats:
        """(cells,): from all of them, at the centres."""
        x = self._centres
        pieces = np.array_split(x, 1 + len(x) * len(self.cells) // 200_000)
        with workers() as pool:
            return np.concatenate(pool.map(lambda own: self.stresses(own).sum(axis=1), pieces))

    def _falling(self, x: Floats, power: int) -> Floats:
        far = np.log(np.maximum(cdist(x, self._x) / self._sizes, 1))
        return np.asarray(self._pairs / self._sizes**power * np.exp((self._powers - power) * far))
