"""The mesh: cells in blocks of one type, their faces, and named groups."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.notes import Note
from hdg_elasticity.base.origin import Origin
from hdg_elasticity.mesh.geometry.curved import is_straight
from hdg_elasticity.mesh.geometry.precision import UNROUNDED, Precision
from hdg_elasticity.mesh.groups import Groups as Groups
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import complete_order

_NODES_PER_PIECE = 16_000  # keeps the temporaries of a piece small


@dataclass(frozen=True, eq=False)
class CellBlock:
    cell: CellType
    first: int  # the mesh-wide index of the first cell
    nodes: Ints  # (cells, nodes): the corners, then all nodes of higher order
    faces: Ints  # (cells, faces)
    orientations: Ints  # (cells, faces): an index into the face type's symmetries

    @property
    def corners(self) -> Ints:
        return self.nodes[:, : self.cell.n_corners]

    @property
    def order(self) -> int:
        return complete_order(self.cell, self.nodes.shape[1])

    @property
    def is_curved(self) -> bool:
        return self.order > 1

    @property
    def indices(self) -> Ints:
        return self.first + np.arange(len(self.nodes))


@dataclass(frozen=True, eq=False)
class Faces:
    corners: Ints  # (faces, 2 or 4), ascending, with -1 first on triangles
    cells: Ints  # (faces, 2), with -1 second on the boundary
    local: Ints  # (faces, 2): which face of each of those cells

    def __len__(self) -> int:
        return len(self.cells)

    def is_owner(self, cells: Ints, faces: Ints) -> Bools:
        """Whether each of the cells (...) comes first on each of its faces (..., faces)."""
        return np.equal(self.cells[faces, 0], cells[..., None])

    @cached_property
    def boundary(self) -> Ints:
        return np.flatnonzero(self.cells[:, 1] < 0)

    @cached_property
    def n_corners(self) -> Ints:
        return (self.corners >= 0).sum(axis=1)


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """Made by `read_mesh`, `structured_mesh` or `mesh_from_arrays`."""

    points: Floats
    blocks: tuple[CellBlock, ...]
    faces: Faces
    cell_groups: Groups = field(default_factory=lambda: Groups("cell"))
    face_groups: Groups = field(default_factory=lambda: Groups("face"))
    plane: str | None = None  # "stress" or "strain", if the file's element types say so
    group_source: str | None = None  # what in the file the groups were taken from
    precision: Precision = UNROUNDED  # of the coordinates, as they were given
    # (pairs, 2): boundary faces that lie against each other, as the lips of a crack do
    coincident_faces: Ints = field(default_factory=lambda: np.zeros((0, 2), dtype=np.int64))
    edge_groups: Groups = field(default_factory=lambda: Groups("edge"))  # in 3D
    point_groups: Groups = field(default_factory=lambda: Groups("point"))
    notes: tuple[Note, ...] = ()  # from reading and checking it
    # (cells,): how far each lies off the true surface, where a Geometry had to curve it less.
    # None if no cell does.
    misses: Floats | None = None
    origin: Origin | None = None  # the geometry that it was made from
    smooth_curves: tuple[int, ...] = ()  # entities of `edge_groups` where its faces are tangent

    def __repr__(self) -> str:
        return f"<Mesh of {self.n_cells} cells in {self.dim}D>"

    @property
    def dim(self) -> int:
        return int(self.points.shape[1])

    @property
    def n_cells(self) -> int:
        return sum(len(block.nodes) for block in self.blocks)

    @property
    def is_curved(self) -> bool:
        return self.order > 1

    @property
    def order(self) -> int:
        """Of the geometry: 1 if all cells are straight."""
        return max(block.order for block in self.blocks)

    @cached_property
    def cell_orders(self) -> Ints:
        """For each cell, 1 if it is straight, and else the order of the geometry."""
        straight = [
            is_straight(block.cell, block.order, self.points[block.nodes], UNROUNDED)
            for block in self.blocks
        ]
        return np.where(np.concatenate(straight), 1, self.order)

    def shapes(self, block: CellBlock, rows: Ints) -> Iterator[tuple[Ints, Floats]]:
        """The given rows of a block in pieces, with their nodes: just the corners if straight."""
        is_curved = self.cell_orders[block.first + rows] > 1
        for chosen, nodes in ((rows[~is_curved], block.corners), (rows[is_curved], block.nodes)):
            size = _NODES_PER_PIECE // nodes.shape[1]
            for start in range(0, len(chosen), size):
                piece = chosen[start : start + size]
                yield piece, self.points[nodes[piece]]

    @cached_property
    def length(self) -> float:
        """ℓ, the longest side of the bounding box."""
        return float(np.ptp(self.points, axis=0).max())

    def tolerance(self, x: Floats) -> Floats:
        """(...): how far the points x (..., dim) may stray from where a check expects them."""
        return self.precision.tolerance(x, self.length)

    @cached_property
    def cell_centres(self) -> Floats:
        return np.concatenate([self.points[block.corners].mean(axis=1) for block in self.blocks])

    def face_centres(self, faces: Ints) -> Floats:
        corners = self.faces.corners[faces]
        total = (self.points[corners] * (corners >= 0)[..., None]).sum(axis=1)
        return total / self.faces.n_corners[faces, None]

    def with_face_group(self, name: str, where: Callable[..., Any]) -> "Mesh":
        """Name the boundary faces at whose centre `where(x, y[, z])` holds."""
        boundary = self.faces.boundary
        chosen = np.broadcast_to(where(*self.face_centres(boundary).T), boundary.shape)
        members = boundary[np.flatnonzero(chosen)]
        return replace(self, face_groups=self.face_groups.plus(name, members))

    def with_cell_group(self, name: str, where: Callable[..., Any]) -> "Mesh":
        """Name the cells at whose centre `where(x, y[, z])` holds."""
        chosen = np.flatnonzero(np.broadcast_to(where(*self.cell_centres.T), self.n_cells))
        return replace(self, cell_groups=self.cell_groups.plus(name, chosen))

    def straightened(self) -> "Mesh":
        """The same cells, by their corners alone."""
        return replace(self, blocks=tuple(replace(b, nodes=b.corners) for b in self.blocks))
