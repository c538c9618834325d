"""How far the loads on a loose part are from balancing, and how far they may be."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.boundary_data import BoundaryData
from hdg_elasticity.local.cell_loads import body_force_at
from hdg_elasticity.local.spaces import data_degree
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.patches import patches_of
from hdg_elasticity.mesh.surface import corner_points, widths
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one, work


@dataclass(frozen=True)
class Loads:
    """With a row for each cell, and for each load on a face."""

    cells: Ints
    moments: Floats  # (rows, 1 + d, d)
    magnitudes: Floats  # ∫ |load|
    doubts: Floats  # the share of it that faceting and rounding may add or take


@dataclass(frozen=True)
class Imbalance:
    """Sizes are works on the rigid motion that is least balanced, with a root mean square of 1."""

    relief: Floats  # (1 + d, d): the body force, shaped as that motion, that cancels it
    left_over: Floats  # (1 + d, d): minus the moments of the relief
    total: Floats  # (1 + d, d): the moments of all loads
    net: float
    gross: float  # the sum of the works' sizes
    magnitude: float  # ∫ |loads|
    explained: float  # by faceting and rounding

    def exceeds(self, share: float, allowance: float = 0.0) -> bool:
        return self.net > share * (self.gross + 1e-3 * self.magnitude) + allowance


class Statics:
    """The loads, as the quadrature of these batches sees them."""

    def __init__(
        self, model: Model, batches: Sequence[Batch], boundary: Sequence[BoundaryData]
    ) -> None:
        mesh, n, d = model.mesh, model.mesh.n_cells, model.mesh.dim
        of_faces, of_cells = (
            _doubts(mesh) if model.is_free else (np.zeros(len(mesh.faces)), np.zeros(n))
        )
        body = Loads(np.arange(n), np.empty((n, 1 + d, d)), np.empty(n), of_cells)
        self._origins, self._products = np.empty((n, d)), np.empty((n, 1 + d, 1 + d))
        for batch in batches:
            points = batch.shapes.inside(data_degree(batch.spaces.degree))
            x, arms = batch.positions(points.x), with_one(points.x)
            forces = np.moveaxis(body_force_at(x, batch, model) * points.dx[:, None], 0, -1)
            body.moments[batch.cells] = with_one(np.moveaxis(x, 0, -1)).mT @ forces
            body.magnitudes[batch.cells] = np.linalg.norm(forces, axis=-1).sum(axis=-1)
            self._origins[batch.cells] = batch.origins
            self._products[batch.cells] = ((arms * points.dx[..., None]).mT @ arms)[:, None]
        parts = [body] + [
            Loads(
                mesh.faces.cells[data.faces, 0], data.moments, data.magnitudes, of_faces[data.faces]
            )
            for data in boundary
            if not data.boundary.is_support
        ]
        self.loads = Loads(
            *(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Loads))
        )

    def moments_of(self, cells: Ints, linear: Floats) -> Floats:
        """(n, 1 + d, d): of body forces on these cells that are linear fields (n, 1 + d, d)."""
        origins = with_one(self._origins[cells])
        about_own = np.repeat(linear[:, None], len(cells), axis=1)
        about_own[:, :, 0] = origins @ linear
        local = self._products[cells] @ about_own
        local[:, :, 1:] += origins[:, 1:, None] * local[:, :, :1]
        return np.asarray(local.sum(axis=1))

    def imbalance(self, cells: Ints, motions: Floats) -> Imbalance:
        own, loads = np.isin(self.loads.cells, cells), self.loads
        moments, works = self.moments_of(cells, motions), work(loads.moments[own], motions)
        amounts = np.linalg.solve(work(moments, motions), works.sum(axis=0))
        size = np.sqrt(abs(amounts @ works.sum(axis=0)) / self._products[cells, 0, 0].sum())
        on_worst = works @ amounts / (size or 1)
        return Imbalance(
            -np.tensordot(amounts, motions, 1),
            np.tensordot(amounts, moments, 1),
            loads.moments[own].sum(axis=0),
            abs(on_worst.sum()),
            np.abs(on_worst).sum(),
            loads.magnitudes[own].sum(),
            float(loads.magnitudes[own] @ loads.doubts[own]),
        )


def _doubts(mesh: Mesh) -> tuple[Floats, Floats]:
    """By face and by cell: by what share its size may differ from that of the true body's piece.

    A facet that spans an angle θ misses about θ²/6 of a load. It lies θ/8 of its width inside the
    true surface, which the faces and cells beside it gain or lose. Curved faces do far better.
    """
    faces = mesh.faces.boundary
    turn, is_bent = patches_of(mesh, faces).turn, mesh.cell_orders[mesh.faces.cells[faces, 0]] > 1
    gap = np.where(is_bent, turn**3 / 100, turn / 4)
    at_vertex = np.zeros(len(mesh.points) + 1)
    np.maximum.at(at_vertex, mesh.faces.corners[faces], gap[:, None])
    at_vertex[-1] = 0  # of a triangle's missing corner
    of_faces = at_vertex[mesh.faces.corners].max(axis=1)
    of_faces[faces[turn > 0]] = (2 / 3 * gap * turn)[turn > 0]
    rounding = mesh.precision.at(mesh.face_centres(faces)) / widths(corner_points(mesh, faces))
    of_faces[faces] += np.minimum(rounding, 1e-3)
    return of_faces, np.concatenate([at_vertex[block.corners].max(axis=1) for block in mesh.blocks])
