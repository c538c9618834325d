"""Integrals over each cell, taken while the post-process has its quadrature at hand."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.shapes import CellPoints
from hdg_elasticity.postprocess.solved import SolvedBatch, squared_norms


@dataclass(frozen=True)
class CellMeasures:
    """Each is (cells,)."""

    volume: Floats
    squared_u: Floats  # ‖u‖²
    squared_estimate: Floats  # ‖u* − u‖²
    squared_mixed: Floats  # ‖L‖², twice the strain energy

    @property
    def relative_estimate(self) -> float:
        """‖u* − u‖ / ‖u‖ on the body."""
        return float(np.sqrt(self.squared_estimate.sum() / (self.squared_u.sum() or 1.0)))

    def relative(self, squared_norms: Floats) -> Floats:
        """The root mean square on each cell, over that of u on the body."""
        mean_square = self.squared_u.sum() / self.volume.sum()
        return np.sqrt(squared_norms / self.volume / (mean_square or 1.0))


def measure(solved: SolvedBatch, points: CellPoints, postprocess: str) -> Floats:
    """(4, c, m), in the order of `CellMeasures`."""
    u = solved.u(points)
    fields = (u, solved.u_star(points, postprocess) - u, solved.mixed(points))
    volume = np.broadcast_to(points.dx.sum(axis=1, keepdims=True), solved.batch.cells.shape)
    return np.stack([volume, *(squared_norms(values, points.dx) for values in fields)])
