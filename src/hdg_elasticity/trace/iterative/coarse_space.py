"""The coarse unknowns: continuous degree-1 displacements, and a pressure in each cell with `bulk`.

P takes the vertex values to the faces, and B has each cell's `bulk` as a row.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.reference.rules import face_corners
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.cell_matrices import CellMatrices
from hdg_elasticity.trace.iterative.face_layout import FaceStack
from hdg_elasticity.trace.iterative.face_scaling import FaceScaling
from hdg_elasticity.trace.numbering import unknowns_of_rows
from hdg_elasticity.trace.system import TraceSystem


@dataclass(frozen=True)
class CoarseNumbering:
    """The displacements come first. What has no unknown has the number `size` or more."""

    vertex: Ints  # (points + 1,)
    pressure: Ints  # (cells + 1,)
    n_displacements: int
    size: int

    @property
    def n_pressures(self) -> int:
        return self.size - self.n_displacements


def number_coarse(system: TraceSystem) -> CoarseNumbering:
    mesh, numbering = system.mesh, system.numbering
    is_free = np.zeros(len(mesh.points) + 1, dtype=bool)  # the last entry takes the padding
    is_free[mesh.faces.corners] = True
    is_free[mesh.faces.corners[numbering.starts >= numbering.n_free]] = is_free[-1] = False
    has_bulk = np.zeros(mesh.n_cells + 1, dtype=bool)
    for cells in system.cells:
        has_bulk[cells.batch.cells] = cells.bulk is not None
    n = mesh.dim * int(is_free.sum())
    size = n + int(has_bulk.sum())
    vertex = np.where(is_free, np.cumsum(is_free) - 1, size)
    return CoarseNumbering(vertex, np.where(has_bulk, n + np.cumsum(has_bulk) - 1, size), n, size)


@dataclass(frozen=True)
class Transfer:
    """A matrix Z from the coarse unknowns to the scaled trace, face by face."""

    stacks: list[FaceStack]
    columns: list[Any]  # for each stack (c, j, n)
    unknowns: list[Ints]  # for each stack (c, m, j), at most `size`
    size: int

    def restrict(self, y: Floats, pool: Workers) -> Floats:
        """Zᵀ y"""

        def part(index: int) -> Any:
            columns = self.columns[index]
            values = self.stacks[index].of(y).astype(columns.dtype, copy=False) @ columns.mT
            return np.bincount(self.unknowns[index].ravel(), values.ravel(), self.size + 1)

        return np.sum(pool.map(part, range(len(self.stacks))), axis=0)[:-1]

    def prolong(self, coarse: Floats, pool: Workers) -> Floats:
        """Z coarse"""
        padded, y = np.append(coarse, 0), np.empty(self.stacks[-1].span.stop)

        def part(index: int) -> None:
            values = padded.take(self.unknowns[index])
            np.matmul(values, self.columns[index], out=self.stacks[index].of(y))

        pool.map(part, range(len(self.stacks)))
        return y

    def only(self, chosen: slice, precision: type = np.float64) -> "Transfer":
        """Of each face, these columns."""
        return replace(
            self,
            columns=[part[:, chosen].astype(precision) for part in self.columns],
            unknowns=[np.ascontiguousarray(part[..., chosen]) for part in self.unknowns],
        )


DISPLACEMENTS, PRESSURES = slice(None, -2), slice(-2, None)


def transfer(scaling: FaceScaling, coarse: CoarseNumbering, pool: Workers) -> Transfer:
    """[W⁻ᵀ P, −W Bᵀ]. A face's columns are those of its corners, then of its two cells."""
    system, layout = scaling.system, scaling.layout
    mesh, d = system.mesh, system.mesh.dim
    corners_of_face = np.zeros((len(mesh.faces), 4), dtype=np.int64)

    def agreed_corners(cells: CellMatrices, local: int) -> list[int]:
        shapes = cells.batch.shapes
        return face_corners(shapes.cell, local, shapes.orientations[local])

    for cells in system.cells:
        for local in range(len(cells.spans)):
            corners = cells.batch.corners[..., agreed_corners(cells, local)]
            corners_of_face[cells.batch.faces[..., local], : corners.shape[-1]] = corners

    def forces(cells: CellMatrices, local: int, classes: Ints, side: int) -> Floats:
        # W⁻ᵀ = W D, with D the face's diagonal block.
        span = cells.spans[local]
        traces = cells.vertex_traces[classes, span.start // d : span.stop // d]
        basis = by_component(traces[..., agreed_corners(cells, local)].mT, d)
        result = np.zeros((len(classes), basis.shape[1] + 2, basis.shape[2]))
        result[:, DISPLACEMENTS] = basis @ cells.diagonals[local][classes]
        if cells.bulk is not None:
            result[:, side - 2] = -cells.bulk[classes, span]
        return result

    def unknowns(stack: FaceStack) -> Ints:
        corners = corners_of_face[stack.faces, : mesh.faces.n_corners[stack.faces[0, 0]]]
        first = layout.first_cell[stack.faces]
        cells = np.stack([first, mesh.faces.cells[stack.faces].sum(axis=-1) - first], axis=-1)
        both = [unknowns_of_rows(coarse.vertex[corners], d), coarse.pressure[cells]]
        return np.minimum(np.concatenate(both, axis=-1), coarse.size)

    sums, stacks = layout.sum_over_sides(forces, pool), layout.stacks

    def columns(stack: FaceStack) -> Floats:
        own = sums[stack.kind][stack.rows]
        own[:] = own @ scaling.of_stack(stack).mT
        return own

    return Transfer(stacks, pool.map(columns, stacks), pool.map(unknowns, stacks), coarse.size)


def by_component(scalar: Floats, d: int) -> Floats:
    """(c, a d, b d): the matrices (c, a, b), for each of d components."""
    c, a, b = scalar.shape
    result = np.zeros((c, a * d, b * d))
    for component in range(d):
        result[:, component::d, component::d] = scalar
    return result
