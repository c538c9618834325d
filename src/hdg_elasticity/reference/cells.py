"""The reference cells, as data: Basix's coordinates, in Gmsh's node order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints

Corners = tuple[int, ...]


def corner_lists(text: str) -> tuple[Corners, ...]:
    """ "01 12" stands for ((0, 1), (1, 2))."""
    return tuple(tuple(map(int, word)) for word in text.split())


@dataclass(frozen=True, eq=False)
class CellType:
    name: str
    vertices: Floats
    faces: tuple[Corners, ...]  # each in cyclic order
    mid_nodes: tuple[Corners, ...]  # each second-order node is the centre of these corners
    generators: tuple[Corners, ...]  # of the symmetry group; the first is a reflection

    def __reduce__(self) -> str:
        """Types are compared by identity, so a copy or a pickle must refer to the same one."""
        return next(name for name, value in globals().items() if value is self)

    @property
    def dim(self) -> int:
        return int(self.vertices.shape[1])

    @property
    def n_corners(self) -> int:
        return len(self.vertices)

    @property
    def is_simplex(self) -> bool:
        return self.n_corners == self.dim + 1

    @cached_property
    def centre(self) -> Floats:
        return self.vertices.mean(axis=0)

    @cached_property
    def face_types(self) -> tuple["CellType", ...]:
        return tuple(FACE_TYPES[len(face)] for face in self.faces)

    @cached_property
    def edges(self) -> tuple[Corners, ...]:
        return tuple(corners for corners in self.mid_nodes if len(corners) == 2)

    @cached_property
    def node_corners(self) -> tuple[Corners, ...]:
        return tuple((corner,) for corner in range(self.n_corners)) + self.mid_nodes

    @cached_property
    def node_weights(self) -> Floats:
        """(nodes, corners): where the nodes of a straight second-order cell lie."""
        weights = np.zeros((len(self.node_corners), self.n_corners))
        for node, corners in enumerate(self.node_corners):
            weights[node, list(corners)] = 1 / len(corners)
        return weights

    @cached_property
    def symmetries(self) -> Ints:
        """(symmetries, nodes): every renumbering that describes the same cell."""
        found = [tuple(range(self.n_corners))]
        for known in found:
            products = (tuple(known[i] for i in step) for step in self.generators)
            found.extend(sorted(set(products) - set(found)))
        return np.array([self.renumbering(corners) for corners in found])

    @cached_property
    def mirror(self) -> Ints:
        """The renumbering of the nodes that reverses the orientation."""
        return self.renumbering(self.generators[0])

    def renumbering(self, corners: Corners) -> Ints:
        """Extend a permutation of the corners to all second-order nodes."""
        node_at = {frozenset(at): node for node, at in enumerate(self.node_corners)}
        return np.array([node_at[frozenset(corners[i] for i in at)] for at in self.node_corners])

    @cached_property
    def face_normals(self) -> Floats:
        """(faces, dim): outward, with length (size of the face) / (size of its reference)."""
        normals = []
        for face in self.faces:
            corners = self.vertices[list(face)]
            first, last = corners[1] - corners[0], corners[-1] - corners[0]
            normal = np.cross(first, last) if self.dim == 3 else first[::-1] * [1, -1]
            normals.append(normal * np.sign(normal @ (corners[0] - self.centre)))
        return np.array(normals)

    def gauge(self, points: Floats) -> Floats:
        """0 at the centre, 1 on the boundary, and growing linearly along rays."""
        on_face = self.vertices[[face[0] for face in self.faces]] - self.centre
        reach = (on_face * self.face_normals).sum(axis=1)
        return ((points - self.centre) @ self.face_normals.T / reach).max(axis=-1)


def _cell(name: str, vertices: str, faces: str, mid_nodes: str, generators: str) -> CellType:
    return CellType(
        name,
        np.array(corner_lists(vertices), dtype=float),
        corner_lists(faces),
        corner_lists(mid_nodes),
        corner_lists(generators),
    )


LINE = _cell("interval", "0 1", faces="0 1", mid_nodes="01", generators="10")
TRIANGLE = _cell(
    "triangle", "00 10 01", faces="01 12 20", mid_nodes="01 12 20", generators="021 120"
)
QUAD = _cell(
    "quadrilateral",
    "00 10 11 01",
    faces="01 12 23 30",
    mid_nodes="01 12 23 30 0123",
    generators="0321 1230",
)
TET = _cell(
    "tetrahedron",
    "000 100 010 001",
    faces="012 013 023 123",
    mid_nodes="01 12 20 30 32 31",
    generators="0213 1230",
)
HEX = _cell(
    "hexahedron",
    "000 100 110 010 001 101 111 011",
    faces="0123 0154 0374 1265 3267 4567",
    mid_nodes="01 03 04 12 15 23 26 37 45 47 56 67 0123 0154 0374 1265 3267 4567 01234567",
    generators="03214765 12305674 03741265",
)
PRISM = _cell(
    "prism",
    "000 100 010 001 101 011",
    faces="012 345 0143 0253 1254",
    mid_nodes="01 02 03 12 14 25 34 35 45 0143 0253 1254",
    generators="021354 120453 345012",
)
PYRAMID = _cell(
    "pyramid",
    "000 100 110 010 001",
    faces="014 034 124 234 0123",
    mid_nodes="01 03 04 12 14 23 24 34 0123",
    generators="03214 12304",
)

FACE_TYPES = {2: LINE, 3: TRIANGLE, 4: QUAD}
CELL_TYPES = {cell.name: cell for cell in (TRIANGLE, QUAD, TET, HEX, PRISM, PYRAMID)}
