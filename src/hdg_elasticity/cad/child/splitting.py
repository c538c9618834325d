"""Split inner edges of Gmsh's straight cells, and move inner vertices, for two ends.

A *cap* is a cell with two faces on one smooth surface. Once those are curved they meet at 180°,
so its Jacobian vanishes wherever the other nodes are.

Under a fine surface Gmsh leaves tetrahedra that are far longer than was asked for, even through a
whole wall. The stress varies fastest with the depth, so they would decide its error.
"""

from itertools import combinations
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, find_rows
from hdg_elasticity.cad.records import Sizes

SIMPLEX_CODES = {1: 1, 2: 2, 3: 4}  # Gmsh's element types, by dimension
_BLUNT = np.cos(np.radians(125))  # of the angle between a cap's faces, while they are flat
# Times the size that is strictly asked for. Each halving spoils the shapes, so it is kept rare.
_LONG, _PASSES = 3.0, 2
_FAIR_SHAPE = 0.25  # 1 is that of a regular tetrahedron


class Solid:
    """The straight cells of one of Gmsh's entities. x: by the label of each node."""

    def __init__(self, gmsh: Any, dim: int, entity: int, faces: list[int], x: Floats) -> None:
        self.mesh, self.dim, self.entity = gmsh.model.mesh, dim, entity
        self.cells = self._simplices(dim, entity)
        self.skin = np.sort(np.concatenate([self._simplices(dim - 1, face) for face in faces]))
        self.first_new = max(self.mesh.getMaxNodeTag() + 1, len(x))
        self.x = np.pad(x, ((0, self.first_new - len(x)), (0, 0)))

    def split_long_edges(self, sizes: Sizes) -> None:
        for _ in range(_PASSES):
            edges = self._inner(_edges(self.cells))
            first, second = self.x[edges.T]
            lengths = np.linalg.norm(first - second, axis=1)
            is_long = lengths > _LONG * self._strict(sizes)[edges].min(axis=1)
            is_long &= np.isin(edges, self.skin).any(axis=1)
            for edge in edges[is_long][np.argsort(-lengths[is_long], kind="stable")]:
                self._halve(edge)

    def thin_first_layer(self, sizes: Sizes) -> None:
        """Draw the inner vertices under a fine surface towards it, which costs no cells."""
        edges, is_fine = _edges(self.cells), np.isfinite(self._strict(sizes))
        edges = np.vstack([edges, edges[:, ::-1]])
        is_outer = np.isin(edges, self.skin)
        edges = edges[~is_outer[:, 0] & is_outer[:, 1] & is_fine[edges[:, 1]]]
        for vertex in np.unique(edges[:, 0]).tolist():
            above = self.x[edges[edges[:, 0] == vertex, 1]]
            places = np.linspace(self.x[vertex], above.mean(axis=0), 7)[:4]
            cells = self.cells[(self.cells == vertex).any(axis=1)]
            corners = np.where((cells == vertex)[..., None], places[:, None, None], self.x[cells])
            shapes = _shapes(corners)
            worst = (shapes * np.sign(shapes[0])).min(axis=1)
            self.x[vertex] = places[np.flatnonzero(worst >= min(worst[0], _FAIR_SHAPE))[-1]]
            self.mesh.setNode(vertex, self.x[vertex], [])

    def split_caps(self) -> None:
        """Halve the edge between the two far corners of each, and move the new vertex inwards."""
        dim, cells, edges = self.dim, self.cells, []
        opposite = (np.sort(np.delete(cells, corner, axis=1)) for corner in range(dim + 1))
        is_outer = np.column_stack([find_rows(self.skin, face) >= 0 for face in opposite])
        for row in np.flatnonzero(is_outer.sum(axis=1) >= 2):
            arms = self.x[cells[row], :dim] - self.x[cells[row, 0], :dim]
            normals = np.linalg.pinv(np.column_stack([arms, np.ones(dim + 1)]))[:dim]
            normals /= np.linalg.norm(normals, axis=0)  # by the corner opposite each face
            pairs = combinations(np.flatnonzero(is_outer[row]), 2)
            edges += [
                cells[row, [i, j]] for i, j in pairs if -normals[:, i] @ normals[:, j] < _BLUNT
            ]
        for edge in self._inner(_edges(np.array(edges))) if edges else ():
            halves = self._halve(edge)
            self.x[-1] = _best_place(self.x, halves)

    def store(self) -> None:
        if len(new := self.x[self.first_new :]):
            self.mesh.addNodes(
                self.dim, self.entity, self.first_new + np.arange(len(new)), new.ravel()
            )
            self.mesh.removeElements(self.dim, self.entity)
            self.mesh.addElementsByType(
                self.entity, SIMPLEX_CODES[self.dim], [], self.cells.ravel()
            )

    def _strict(self, sizes: Sizes) -> Floats:
        """By label. Most labels are those of earlier meshes, and are skipped."""
        found, used = np.full(len(self.x), np.inf), np.unique(self.cells)
        found[used] = sizes.strictly_at(self.x[used])
        return found

    def _halve(self, edge: Ints) -> Ints:
        """Returns the new cells."""
        around = np.flatnonzero(self.cells.ravel() == edge[0]) // (self.dim + 1)
        around = around[(self.cells[around] == edge[1]).any(axis=1)]
        near, far = (
            np.where(self.cells[around] == end, len(self.x), self.cells[around]) for end in edge
        )
        self.cells[around] = near
        self.cells, self.x = (
            np.vstack([self.cells, far]),
            np.vstack([self.x, self.x[edge].mean(axis=0)]),
        )
        return np.vstack([near, far])

    def _inner(self, edges: Ints) -> Ints:
        return edges[find_rows(_edges(self.skin), edges) < 0]

    def _simplices(self, dim: int, entity: int) -> Ints:
        labels = self.mesh.getElementsByType(SIMPLEX_CODES[dim], entity)[1]
        return np.array(labels, dtype=np.int64).reshape(-1, dim + 1)


def _best_place(x: Floats, cells: Ints) -> Floats:
    """For the last point, on the way to the middle of its cells: where the least is largest."""
    dim, is_new = cells.shape[1] - 1, cells == len(x) - 1
    places = np.linspace(x[-1], x[cells[~is_new]].mean(axis=0), 6)
    corners = np.where(is_new[..., None], places[:, None, None], x[cells])[..., :dim]
    volumes = np.linalg.det(corners[:, :, 1:] - corners[:, :, :1])
    best: Floats = places[(volumes * np.sign(volumes[0])).min(axis=1).argmax()]
    return best


def _shapes(corners: Floats) -> Floats:
    """Of tetrahedra (..., 4, 3): the signed volume, over that of a regular one with such edges."""
    squares = ((corners[..., None, :] - corners[..., None, :, :]) ** 2).sum(axis=(-1, -2, -3)) / 12
    volumes: Floats = np.linalg.det(corners[..., 1:, :] - corners[..., :1, :])
    return volumes * 2**0.5 / squares**1.5


def _edges(simplices: Ints) -> Ints:
    pairs = list(combinations(range(simplices.shape[1]), 2))
    return np.unique(np.sort(simplices)[:, pairs].reshape(-1, 2), axis=0)
