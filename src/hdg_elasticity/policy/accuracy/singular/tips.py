"""Points of a solid's surface that are singular although no edge through them is."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.singular.wedges import Wedge
from hdg_elasticity.reference.rules import Rule

# How far the surface rises from a tip, on average. A drill's has 31°. Curved cells on a smooth
# surface feign a few degrees.
_RISE = np.sin(np.radians(10))
_TURN = np.cos(np.radians(30))  # of a load's outline, at a corner


def sharp_tips(mesh: Mesh, is_held: Bools) -> Ints:
    """The vertices at which a hollow cone ends. is_held: by face, as a cut through it is."""
    if mesh.dim == 2 or not mesh.is_curved:
        return np.zeros(0, dtype=np.int64)
    parts, is_free = [], (mesh.faces.cells[:, 1] < 0) & ~is_held
    for block in mesh.blocks:
        for local, corners in enumerate(block.cell.faces):
            nodes = block.nodes[is_free[block.faces[:, local]]]
            if not len(nodes):
                continue
            xi = block.cell.vertices[list(corners)]
            to_centre = xi.mean(axis=0) - xi
            mapping = Mapping(block.cell, mesh.points[nodes], Rule((xi + 1e-6 * to_centre)[None]))
            along = np.einsum("qj,cqji->cqi", to_centre, mapping.tangents)
            normal = np.einsum("j,cqji->cqi", block.cell.face_normals[local], mapping.cofactors)
            normal = normal * np.sign(mapping.det)[..., None]
            normal = np.broadcast_to(normal, along.shape)
            parts.append((nodes[:, corners].ravel(), _unit(along), _unit(normal)))
    if not parts:
        return np.zeros(0, dtype=np.int64)
    vertices, along, normals = map(np.concatenate, zip(*parts, strict=True))
    outward = np.zeros_like(mesh.points)
    np.add.at(outward, vertices, normals)
    rises = (along * _unit(outward)[vertices]).sum(axis=1)
    is_hollow = np.bincount(vertices, rises < _RISE / 2) == 0
    tips = np.flatnonzero(is_hollow & (np.bincount(vertices, rises - _RISE) > 0))
    if mesh.misses is None:
        return tips
    # Cells that are curved less than the part feign tips. A true one is a point of the model.
    return np.intersect1d(tips, np.concatenate([tips[:0], *mesh.point_groups.entities.values()]))


def corners_of_loads(mesh: Mesh, outline: Sequence[Wedge]) -> Ints:
    """Where the outline of a pressure on a smooth face turns, the shear grows as log r."""
    arms: dict[int, list[Floats]] = defaultdict(list)
    for wedge in outline if mesh.dim == 3 else ():
        ends = mesh.points[wedge.rim]
        # The tangents at the ends of the parabola through these and the middle.
        for vertex, own, other in zip(wedge.rim.tolist(), ends, ends[::-1], strict=True):
            arms[vertex].append(_unit(4 * wedge.x - 3 * own - other)[0])
    turning = [v for v, own in arms.items() if len(own) == 2 and -own[0] @ own[1] < _TURN]
    return np.array(turning, dtype=np.int64)


def _unit(vectors: Floats) -> Floats:
    flat = vectors.reshape(-1, 3)
    return flat / np.maximum(np.linalg.norm(flat, axis=1, keepdims=True), 1e-300)
