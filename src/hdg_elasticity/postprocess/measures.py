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
    squared_estimate: Floats  # ‖u* − u‖², or NaN while there is no u*
    squared_mixed: Floats  # ‖L‖², twice the strain energy
    squared_thermal: Floats  # ‖1e-5 ℓ α T‖²: a heated body between walls has stress, but no u

    @property
    def size_of_u(self) -> float:
        """‖u‖² on the body, unless that is only the round-off of thermal strains."""
        return float(max(self.squared_u.sum(), self.squared_thermal.sum()))

    @property
    def relative_estimate(self) -> float:
        """‖u* − u‖ / ‖u‖ on the body."""
        return float(np.sqrt(self.squared_estimate.sum() / (self.size_of_u or 1.0)))

    def relative(self, squared_norms: Floats) -> Floats:
        """The root mean square on each cell, over that of u on the body."""
        mean_square = self.size_of_u / self.volume.sum()
        return np.sqrt(squared_norms / self.volume / (mean_square or 1.0))


def measure(solved: SolvedBatch, points: CellPoints, postprocess: str, length: float) -> Floats:
    """(5, c, m), in the order of `CellMeasures`."""
    u = solved.u(points)
    estimate = solved.u_star(points, postprocess) - u if solved.post else np.full_like(u, np.nan)
    fields = (u, estimate, solved.mixed(points))
    volume = np.broadcast_to(points.dx.sum(axis=1, keepdims=True), solved.batch.cells.shape)
    thermal = np.zeros_like(volume)
    if (temperature := solved.temperature(points)) is not None:
        strain = np.linalg.solve(solved.batch.root_of_d, solved.batch.swelling[..., None])
        thermal = squared_norms(1e-5 * length * strain[:, None] * temperature, points.dx)
    return np.stack([volume, *(squared_norms(values, points.dx) for values in fields), thermal])
