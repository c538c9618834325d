"""The discrete fields of one batch, and their values at points."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch, CellIndex
from hdg_elasticity.local.condense import CellFields
from hdg_elasticity.local.shapes import CellPoints, expand
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.postprocess.u_star import PostProcessed


@dataclass(frozen=True)
class SolvedBatch:
    """Values come as (c, m, components, q)."""

    batch: Batch
    fields: CellFields
    post: PostProcessed | None = None  # None until `post_processed`

    @property
    def star(self) -> PostProcessed:
        assert self.post is not None
        return self.post

    @property
    def spaces(self) -> Spaces:
        return self.batch.spaces

    def u(self, points: CellPoints) -> Floats:
        return expand(self.fields.u, points.values(self.spaces.primal(points.cell)))

    def mixed(self, points: CellPoints) -> Floats:
        return expand(self.fields.L, points.values(self.spaces.mixed(points.cell)))

    def temperature(self, points: CellPoints) -> Floats | None:
        """Its projection, as the local problems saw it."""
        if self.fields.temperature is None:
            return None
        return expand(self.fields.temperature, points.values(self.spaces.mixed(points.cell)))

    def stress(self, points: CellPoints) -> Floats:
        """σ = −D^½ L, as in eq. (13)."""
        return -self.batch.root_of_d[:, None] @ self.mixed(points)

    def unrotated_star(self, points: CellPoints) -> Floats:
        return expand(self.star.unrotated, points.values(self.spaces.star(points.cell)))

    def u_star(self, points: CellPoints, option: str) -> Floats:
        return self.unrotated_star(points) + self.star.rigid_motion_at(option, points.x)

    def displacement(self, points: CellPoints, option: str) -> Floats:
        """The best there is: u*, or u itself where u* gains no order: in hdg-plus, at degree 0."""
        gains = self.spaces.degree > 0 and not self.spaces.is_plus
        return self.u_star(points, option) if gains else self.u(points)

    def take(self, classes: Ints, members: Ints) -> "SolvedBatch":
        """The chosen cells, each as a class of its own."""
        return self._select(classes, (classes[:, None], members[:, None]))

    def members(self, chosen: slice) -> "SolvedBatch":
        """Some members of every class."""
        return self._select(np.arange(len(self.batch.cells)), (slice(None), chosen))

    def _select(self, classes: Ints, cells: CellIndex) -> "SolvedBatch":
        post = self.post and self.post.select(classes, cells)
        return SolvedBatch(self.batch.select(classes, cells), self.fields.of_cells(cells), post)


def squared_norms(values: Floats, dx: Floats) -> Floats:
    """(c, m): ∫ |values|² over each cell."""
    return (np.einsum("cmiq,cmiq->cmq", values, values) @ dx[:, :, None])[..., 0]
