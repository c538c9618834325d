"""The normals of the surface that a mesh only approximates.

Facets would stop a pin from turning in its bore, and so, less firmly, would curved faces. But the
nodes lie on the true surface. A quadric through those around a face gives exactly the normals of a
cylinder, cone or sphere, and those of other shapes to a high order.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.patches import patches_of
from hdg_elasticity.mesh.surface import corner_points, face_points
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import corner_weights

_RINGS, _FADE = 3, 0.2  # of faces round each, and the weight of a ring over that of the last


@dataclass(frozen=True)
class TrueNormals:
    """Arrays are by face of the mesh. The quadric's gradient is slope + bend (x − centre)."""

    is_round: Bools  # on a curved surface, and so with values here
    is_fitted: Bools  # or else its own normal is the better one
    doubt: Floats  # how far the normal may be off
    centre: Floats
    slope: Floats
    bend: Floats

    def at(self, faces: Ints, x: Floats, own: Floats) -> Floats:
        """(f, q, dim), of unit length, from the faces' points and own normals there."""
        fitted = self.slope[faces, None] + (x - self.centre[faces, None]) @ self.bend[faces]
        normals = np.where(self.is_fitted[faces, None, None], fitted, own)
        return normals / np.linalg.norm(normals, axis=2, keepdims=True)


def true_normals(mesh: Mesh, faces: Ints) -> TrueNormals:
    """Of the surfaces that these faces form; they are sorted, and on the boundary."""
    n, d, patches = len(mesh.faces), mesh.dim, patches_of(mesh, faces)
    is_round = np.isin(np.arange(n), faces[patches.is_curved])
    vectors, bends = np.zeros((2, n, d)), np.zeros((n, d, d))
    found = TrueNormals(is_round, is_round.copy(), np.zeros(n), vectors[0], vectors[1], bends)
    nodes, sizes = rim_nodes(mesh, faces), diameters(corner_points(mesh, faces))
    for index, (near, weights) in enumerate(_surroundings(mesh, faces, patches.labels)):
        if patches.is_curved[index]:
            face, size, centre = faces[index], sizes[index], mesh.points[nodes[index]].mean(axis=0)
            own, first = np.unique(nodes[near], return_index=True)
            slope, bend, misfit = _quadric(
                (mesh.points[own] - centre) / size,
                weights[first // nodes.shape[1]],
                patches.normals[index],
                float(mesh.precision.at(centre)) / size,
            )
            found.centre[face], found.slope[face], found.bend[face] = centre, slope, bend / size
            found.doubt[face] = 20 * misfit

    for piece in face_points(mesh, faces[patches.is_curved] if mesh.is_curved else faces[:0], 3):
        gap = np.abs(found.at(piece.faces, piece.x, piece.normal) - piece.normal).max(axis=(1, 2))
        is_bent = mesh.cell_orders[mesh.faces.cells[piece.faces, 0]] > 1
        found.is_fitted[piece.faces] = ~is_bent | (found.doubt[piece.faces] < gap)
        found.doubt[piece.faces] = np.where(
            found.is_fitted[piece.faces], found.doubt[piece.faces], gap
        )
    return found


def _quadric(
    x: Floats, weights: Floats, normal: Floats, noise: float
) -> tuple[Floats, Floats, float]:
    """a + slope·x + ½ x·bend x = 0, and its misfit. Of several that fit, the least bent.

    The slope is 1 along the normal. Each pass improves that normal, and the measure of the noise.
    """
    d = len(normal)
    first, second = np.triu_indices(d)
    scale = np.where(first == second, 0.5, np.sqrt(0.5))  # so that a plain norm is that of `bend`
    squares, penalty = x[:, first] * x[:, second] * scale, max(10 * noise, 1e-11)
    for _ in range(3):
        tangents = np.linalg.svd(normal[None]).Vh[1:]
        rows = np.column_stack([np.ones(len(x)), x @ tangents.T, squares]) * weights[:, None]
        system = np.vstack([rows, penalty * np.eye(rows.shape[1])[d:]])
        heights = np.pad(-weights * (x @ normal), (0, len(scale)))
        fit = np.linalg.lstsq(system, heights, rcond=1e-15)[0]
        misfit = float(np.linalg.norm(rows @ fit - heights[: len(x)]) / np.linalg.norm(weights))
        slope = normal + fit[1:d] @ tangents
        normal = slope / np.linalg.norm(slope)
        penalty = max(penalty, misfit, min(100 * misfit, 1e-3))
    bend = np.zeros((d, d))
    bend[first, second] = fit[d:] * scale
    return slope, bend + bend.T, misfit


def _surroundings(mesh: Mesh, faces: Ints, patch: Ints) -> list[tuple[Ints, Floats]]:
    """For each face, the places of those near it in its patch, nearest first, and their weights."""
    from scipy import sparse  # slow to import

    rows, columns = np.nonzero(mesh.faces.corners[faces] >= 0)
    corners = mesh.faces.corners[faces][rows, columns] * len(faces) + patch[rows]
    touches = sparse.csr_array(
        (np.ones(len(rows)), (rows, np.unique(corners, return_inverse=True)[1]))
    )
    reached = count = sparse.eye_array(len(faces), format="csr")
    for _ in range(_RINGS):
        reached = (reached @ touches @ touches.T).sign()
        count = count + reached
    near = []
    for start, end in zip(count.indptr[:-1], count.indptr[1:], strict=True):
        ring = _RINGS + 1 - count.data[start:end]
        order = np.argsort(ring)
        near.append((count.indices[start:end][order], _FADE ** ring[order]))
    return near


def rim_nodes(mesh: Mesh, faces: Ints) -> Ints:
    """(f, n): the nodes on the edges of each face, some repeated. Inner ones may be our own."""
    nodes = np.empty(
        (len(faces), mesh.order + 1 if mesh.dim == 2 else 4 * mesh.order), dtype=np.int64
    )
    cells, local = mesh.faces.cells[faces, 0], mesh.faces.local[faces, 0]
    for block in mesh.blocks:
        own = np.isin(cells, block.indices)
        table = _on_rims(block.cell, block.order, nodes.shape[1])
        nodes[own] = block.nodes[cells[own, None] - block.first, table[local[own]]]
    return nodes


@cache
def _on_rims(cell: CellType, order: int, width: int) -> Ints:
    """(faces, width)"""
    draws_on = np.abs(corner_weights(cell, order)) > 1e-12
    count = draws_on.sum(axis=1)
    is_on = [(count <= 2) & (draws_on[:, face].sum(axis=1) == count) for face in cell.faces]
    return np.array([np.resize(np.flatnonzero(row), width) for row in is_on])
