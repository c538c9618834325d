"""The cell matrices in scaled unknowns, in the form in which a product reads them fastest.

Where cells have matrices of their own, the speed is that of reading them. So only the blocks
above the diagonal are kept, each serves for its transpose too, and they may be in single precision.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows, rectangles_by_label
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.cell_matrices import CellMatrices
from hdg_elasticity.trace.iterative.coarse_space import CoarseNumbering, by_component
from hdg_elasticity.trace.iterative.face_layout import FaceLayout
from hdg_elasticity.trace.iterative.face_scaling import FaceScaling
from hdg_elasticity.trace.numbering import unknowns_of_rows

_ENTRIES_PER_STACK = 6_000_000  # of the whole matrices; what is kept of them stays in cache
_UNKNOWNS_PER_STACK = 150_000


@dataclass(frozen=True)
class CellStack:
    """c classes of m cells, whose faces are alike too."""

    rows: Ints  # (c, m, rows) of the scaled trace
    vertices: Ints  # (c, m, corners d): coarse unknowns
    spans: tuple[slice, ...]
    blocks: list[Any]  # each face's (c, n, unknowns of later faces), or else one (c, t d, t d)
    differences: Floats  # (corners d, j): takes the first corner's motion off the others
    vertex_forces: Any  # (c, j, t d): of those differences

    def multiply(self, x: Any, coarse: Floats, out: Any) -> None:
        """The forces (c, m, t d) of x without the diagonal blocks, and of the vertex motions."""
        motions = coarse.take(self.vertices).reshape(-1, len(self.differences)) @ self.differences
        np.matmul(motions.astype(x.dtype).reshape(*x.shape[:2], -1), self.vertex_forces, out=out)
        if len(self.blocks) == 1:
            out += x @ self.blocks[0]
            return
        for span, block in zip(self.spans, self.blocks, strict=False):
            own, later = (..., span), (..., slice(span.stop, None))
            out[later] += x[own] @ block
            out[own] += x[later] @ block.mT


@dataclass(frozen=True)
class _Group:
    """The cells of one stack, and where their matrices are."""

    batches: Ints  # (c,), ascending
    classes: Ints  # (c,): in those batches
    faces: Ints  # (c, m, faces)
    corners: Ints  # (c, m, corners)


def cell_stacks(
    scaling: FaceScaling, coarse: CoarseNumbering, precision: type, pool: Workers
) -> list[CellStack]:
    def stack(group: _Group) -> CellStack:
        system, d = scaling.system, scaling.system.mesh.dim
        cells, is_held = _matrices_of(group, system.cells)
        scales = [scaling.of_faces(faces) for faces in group.faces[:, 0].T]
        differences, forces = _vertex_forces(cells, is_held)
        return CellStack(
            _scaled_rows(scaling.layout, group.faces, cells.spans),
            np.minimum(unknowns_of_rows(coarse.vertex[group.corners], d), coarse.size),
            cells.spans,
            _scaled_blocks(cells, scales, precision, n_members=group.faces.shape[1]),
            differences,
            _scaled_columns(forces, scales, precision),
        )

    return pool.map(stack, list(_groups(scaling.layout, pool.count)))


def _face_order(cells: CellMatrices) -> Ints:
    """By size, so that cells of mixed degrees make few stacks."""
    corners = [len(face) for face in cells.batch.shapes.cell.faces]
    return np.lexsort((corners, [span.stop - span.start for span in cells.spans]))


def _groups(layout: FaceLayout, n_threads: int) -> Iterator[_Group]:
    """Cells share a scaled matrix only if their faces are of the same classes too."""
    batches, by_kind = layout.system.cells, defaultdict(list)
    for index, cells in enumerate(batches):
        kinds = layout.kind[cells.batch.faces[0, 0, _face_order(cells)]]
        by_kind[cells.batch.shapes.cell, cells.size, tuple(kinds.tolist())].append(index)
    entries = sum(len(cells.rows) * cells.size**2 for cells in batches)
    for (_, size, kinds), indices in sorted(by_kind.items(), key=lambda item: -item[0][1]):
        # One row for each cell of this kind.
        own = [batches[index].batch for index in indices]
        batch_of = np.repeat(indices, [batch.cells.size for batch in own])
        class_of = np.concatenate([np.indices(batch.cells.shape)[0].ravel() for batch in own])
        faces = np.vstack(
            [
                batches[i].batch.faces.reshape(-1, len(kinds))[:, _face_order(batches[i])]
                for i in indices
            ]
        )
        corners = np.concatenate([batch.corners.reshape(batch.cells.size, -1) for batch in own])

        labels, examples = label_rows(np.column_stack([batch_of, class_of, layout.row[faces]]))
        n_stacks = ceil(len(examples) * size**2 / min(_ENTRIES_PER_STACK, entries / n_threads))
        most_classes, most_cells = (
            ceil(len(examples) / n_stacks),
            max(1, _UNKNOWNS_PER_STACK // size),
        )
        for rows in rectangles_by_label(labels, most_classes, most_cells):
            yield _Group(batch_of[rows[:, 0]], class_of[rows[:, 0]], faces[rows], corners[rows])


def _matrices_of(group: _Group, batches: list[CellMatrices]) -> tuple[CellMatrices, bool]:
    """Gathered from their batches, and whether a support holds some direction of a face."""
    parts = [(batches[i], group.classes[group.batches == i]) for i in np.unique(group.batches)]
    diagonals, above, traces = zip(*(_reordered(*part) for part in parts), strict=True)
    ends = np.cumsum([0, *(block.shape[1] for block in diagonals[0])]).tolist()
    gathered = replace(
        parts[0][0],
        spans=tuple(slice(start, end) for start, end in pairwise(ends)),
        diagonals=[np.concatenate(own) for own in zip(*diagonals, strict=True)],
        above=[np.concatenate(own) for own in zip(*above, strict=True)],
        vertex_traces=np.concatenate(traces),
    )
    return gathered, any(p.batch.held[own].any() for p, own in parts)


def _reordered(cells: CellMatrices, chosen: Ints) -> tuple[list[Floats], list[Floats], Floats]:
    """`diagonals`, `above` and `vertex_traces` of some classes, with the faces in `_face_order`."""
    order, spans, d = _face_order(cells).tolist(), cells.spans, cells.batch.dim
    own = slice(chosen[0], chosen[-1] + 1) if (np.diff(chosen) == 1).all() else chosen

    def block(row: int, column: int) -> Floats:
        first, later = sorted((row, column))
        start, stop = (end - spans[first].stop for end in (spans[later].start, spans[later].stop))
        stored = cells.above[first][own, :, start:stop]
        return stored if row < column else stored.mT

    above = (
        [rows[own] for rows in cells.above]
        if order == sorted(order)
        else [
            np.dstack([block(row, column) for column in order[index + 1 :]])
            for index, row in enumerate(order[:-1])
        ]
    )
    traces = [cells.vertex_traces[own, spans[f].start // d : spans[f].stop // d] for f in order]
    return [cells.diagonals[face][own] for face in order], above, np.hstack(traces)


def _vertex_forces(cells: CellMatrices, is_held: bool) -> tuple[Floats, Floats]:
    """`differences`, and their forces (c, j, t d) before scaling.

    The first corner's motion counts as a translation of the cell. That causes no force unless the
    cell is held, so it is left out, and cannot meet the round-off of the matrix.
    """
    d, traces = cells.batch.dim, cells.vertex_traces.copy()  # (c, t, corners)
    traces[..., 0] = traces.sum(axis=2)
    differences = np.eye(traces.shape[2])
    differences[0, 1:] = -1
    kept = slice(0 if is_held else 1, None)
    forces = cells.times(by_component(traces[..., kept].mT, d))
    return np.kron(differences[:, kept], np.eye(d)).astype(float), forces


def _scaled_blocks(
    cells: CellMatrices, scales: list[Floats], precision: type, n_members: int
) -> list[Any]:
    """W K₀ Wᵀ without its diagonal blocks, as `CellStack.blocks`."""
    blocks = [
        _scaled_columns(scales[face] @ rows, scales[face + 1 :], precision)
        for face, rows in enumerate(cells.above)
    ]
    if n_members <= 2 and cells.size > 40:  # otherwise fewer calls count for more than fewer bytes
        return blocks
    whole: Any = np.zeros((len(blocks[0]), cells.size, cells.size), precision)
    for span, block in zip(cells.spans, blocks, strict=False):
        whole[:, span, span.stop :], whole[:, span.stop :, span] = block, block.mT
    return [whole]


def _scaled_columns(rows: Floats, scales: list[Floats], precision: type) -> Any:
    """rows Wᵀ, for rows (c, any, n) over the faces that have these scales."""
    by_face = np.split(rows, np.cumsum([scale.shape[1] for scale in scales])[:-1], axis=2)
    scaled = [part @ scale.mT for part, scale in zip(by_face, scales, strict=True)]
    return np.concatenate(scaled, axis=2, dtype=precision)


def _scaled_rows(layout: FaceLayout, faces: Ints, spans: tuple[slice, ...]) -> Ints:
    """(c, m, rows): where the cells' faces (c, m, faces) lie in the scaled trace."""
    width = layout.system.numbering.width
    rows = [
        layout.starts[faces[..., local], None] // width + np.arange((s.stop - s.start) // width)
        for local, s in enumerate(spans)
    ]
    return np.concatenate(rows, axis=-1)
