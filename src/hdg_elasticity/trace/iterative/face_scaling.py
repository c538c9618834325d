"""New unknowns y = W⁻ᵀ û, in which each face's diagonal block of K̂ is the identity.

That is block Jacobi, applied once and for all: an iteration then reads neither the diagonal
blocks nor their inverses. Faces between equal cells share one W, and lie side by side in y.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.dense import lower, packed, symmetric, whitening
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.iterative.face_layout import FaceLayout, FaceTile, lay_out_faces
from hdg_elasticity.trace.system import TraceSystem


@dataclass(frozen=True)
class FaceScaling:
    system: TraceSystem
    layout: FaceLayout
    triangles: dict[int, Floats]  # for each kind of face: W of each class, packed, and then zeros

    def scaled_forces(self, forces: Floats, pool: Workers) -> Floats:
        """W r"""
        numbering, y = self.system.numbering, np.empty(self.system.numbering.n_free)
        rows = forces.reshape(-1, numbering.width)

        def scale(tile: FaceTile) -> None:
            own = rows.take(numbering.rows_of_faces(tile.faces), axis=0)
            np.matmul(own.reshape(*tile.faces.shape, -1), self.of_tile(tile).mT, out=tile.of(y))

        pool.map(scale, self.layout.tiles)
        return y

    def trace(self, y: Floats, pool: Workers) -> Floats:
        """Wᵀ y, and zero on the held faces."""
        numbering = self.system.numbering
        rows = np.zeros((numbering.total // numbering.width, numbering.width))

        def unscale(tile: FaceTile) -> None:
            values = (tile.of(y) @ self.of_tile(tile)).reshape(-1, numbering.width)
            rows[numbering.rows_of_faces(tile.faces).ravel()] = values

        pool.map(unscale, self.layout.tiles)
        return rows.ravel()

    def of_tile(self, tile: FaceTile) -> Floats:
        """(c, n, n): W"""
        return lower(self.triangles[tile.kind][tile.rows])

    def of_faces(self, faces: Ints) -> Floats:
        """(f, n, n): W for faces of one kind; zero for a held face."""
        triangles = self.triangles.get(int(self.layout.kind[faces[0]]))
        if triangles is None:  # all faces of the kind are held
            return np.zeros((len(faces), *[self.system.numbering.sizes[faces[0]]] * 2))
        return lower(triangles[self.layout.row[faces]])


def scale_faces(system: TraceSystem, pool: Workers) -> FaceScaling:
    layout = lay_out_faces(system)
    triangles = layout.sum_over_sides(lambda cells, face, own, _: cells.diagonals[face][own], pool)

    def invert(tile: FaceTile) -> None:
        own = triangles[tile.kind][tile.rows]
        own[:] = packed(whitening(symmetric(own)))

    pool.map(invert, layout.tiles)
    return FaceScaling(system, layout, triangles)
