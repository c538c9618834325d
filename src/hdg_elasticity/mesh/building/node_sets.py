"""The boundary faces, or else the edges and points, that a set of nodes stands for."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from hdg_elasticity.base.arrays import Bools, Ints, find_rows
from hdg_elasticity.mesh.edges import boundary_edges
from hdg_elasticity.mesh.geometry.curved import GivenCells
from hdg_elasticity.mesh.mesh import Mesh


def faces_of_nodes(mesh: Mesh, cells: Sequence[GivenCells], nodes: Ints, renumber: Ints) -> Ints:
    """Those whose corners it holds, and their mid-side nodes too if it lists any.

    Corners alone can mislead: those of a triangle beside a clamped rim may all lie on the rim.
    renumber: the mesh's index of each point of `cells` and `nodes`.
    """
    faces = mesh.faces.boundary
    faces = faces[np.isin(mesh.faces.corners[faces], [-1, *renumber[nodes]]).all(axis=1)]
    if not len(faces):
        return faces
    is_member = np.zeros(len(renumber), dtype=bool)
    is_member[nodes] = True
    gaps, corners = np.sort(renumber[_gaps(cells, is_member)], axis=1), mesh.faces.corners[faces]
    if len(gaps):
        pairs = np.sort(corners[:, np.transpose(np.triu_indices(corners.shape[1], 1))], axis=2)
        is_gap = find_rows(np.unique(gaps, axis=0), pairs.reshape(-1, 2)) >= 0
        faces = faces[~is_gap.reshape(len(faces), -1).any(axis=1)]
    return faces


def edges_and_points(mesh: Mesh, sets: Mapping[str, Ints]) -> Iterator[tuple[str, Ints, Ints]]:
    """For each set, the edges of the boundary between its nodes, and its other vertices."""
    if sets:
        edges = boundary_edges(mesh) if mesh.dim == 3 else np.zeros((0, 2), dtype=np.int64)
        vertices = np.unique(mesh.faces.corners)
        for name, nodes in sets.items():
            own = edges[np.isin(edges, nodes).all(axis=1)]
            yield name, own, np.setdiff1d(np.intersect1d(nodes, vertices), own)


def _gaps(cells: Sequence[GivenCells], is_member: Bools) -> Ints:
    """(edges, 2): those with both ends in the set, but not their middle."""
    gaps, has_middles = [np.zeros((0, 2), dtype=np.int64)], False
    for block in cells:
        if block.order > 1:
            near = block.nodes[is_member[block.nodes].any(axis=1)]
            ends = near[:, block.cell.edges]
            middles = near[:, block.cell.n_corners :: block.order - 1][:, : ends.shape[1]]
            has_middles |= bool(is_member[middles].any())
            gaps.append(ends[is_member[ends].all(axis=2) & ~is_member[middles]])
    return np.concatenate(gaps if has_middles else gaps[:1])
