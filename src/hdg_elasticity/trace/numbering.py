"""Where each face's unknowns lie in the trace vector."""

from dataclasses import dataclass
from math import gcd

import numpy as np

from hdg_elasticity.arrays import Bools, Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.cells import FACE_TYPES


@dataclass(frozen=True)
class Numbering:
    """Free faces come first, then those with a prescribed displacement.

    The vector is moved about in rows of `width` unknowns, the most that divides every face's
    share: copying rows is several times faster than copying numbers.
    """

    starts: Ints  # (faces,)
    sizes: Ints  # (faces,)
    width: int
    n_free: int
    total: int

    def rows_of_faces(self, faces: Ints) -> Ints:
        """(..., rows), for faces (...) of one type."""
        count = self.sizes[faces.flat[0]] // self.width
        return self.starts[faces][..., None] // self.width + np.arange(count)

    def rows_of_cells(self, batch: Batch) -> Ints:
        """(c, m, rows)"""
        per_face = [self.rows_of_faces(faces) for faces in np.moveaxis(batch.faces, -1, 0)]
        return np.concatenate(per_face, axis=-1)


def number_trace(mesh: Mesh, spaces: Spaces, is_fixed: Bools) -> Numbering:
    sizes, width = np.zeros(len(mesh.faces), dtype=np.int64), 0
    for n_corners, face_type in FACE_TYPES.items():
        chosen = mesh.faces.n_corners == n_corners
        if chosen.any():
            size = mesh.dim * spaces.trace(face_type).size
            sizes[chosen], width = size, gcd(width, size)
    order = np.argsort(is_fixed, kind="stable")
    starts = np.empty_like(sizes)
    starts[order] = np.cumsum(sizes[order]) - sizes[order]
    return Numbering(starts, sizes, width, int(sizes[~is_fixed].sum()), int(sizes.sum()))


def unknowns_of_rows(rows: Ints, width: int) -> Ints:
    return (rows[..., None] * width + np.arange(width)).reshape(*rows.shape[:-1], -1)
