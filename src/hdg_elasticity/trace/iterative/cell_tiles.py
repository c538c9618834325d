"""The cell matrices in scaled unknowns, in the form in which a product reads them fastest.

Where cells have matrices of their own, the speed is that of reading them. So only the blocks
above the diagonal are kept, each serves for its transpose too, and they may be in single precision.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows, rectangles_by_label
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.iterative.coarse_space import CoarseNumbering, by_component
from hdg_elasticity.trace.iterative.face_scaling import FaceScaling
from hdg_elasticity.trace.numbering import unknowns_of_rows

_ENTRIES_PER_TILE = 6_000_000  # of the whole matrices; what is kept of them stays in cache
_UNKNOWNS_PER_TILE = 150_000


@dataclass(frozen=True)
class CellTile:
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


def cell_tiles(
    scaling: FaceScaling, coarse: CoarseNumbering, precision: type, pool: Workers
) -> list[CellTile]:
    return pool.map(
        lambda task: _tile(scaling, coarse, precision, *task), list(_tasks(scaling, pool.count))
    )


def _tasks(scaling: FaceScaling, n_threads: int) -> Iterator[tuple[Ints, Ints, Ints, Ints]]:
    """For each tile: the batch and class (c,) of its matrices, its faces and corners (c, m, ·)."""
    layout, by_kind = scaling.layout, defaultdict(list)
    for index, cells in enumerate(scaling.system.cells):
        batch, (c, m) = cells.batch, cells.batch.cells.shape
        own = np.column_stack([layout.classes[index], np.full(c, index), np.arange(c)])
        table = np.concatenate([np.repeat(own[:, None], m, 1), batch.faces, batch.corners], axis=2)
        kind = batch.shapes.cell, tuple(span.stop for span in cells.spans)
        by_kind[kind].append(table.reshape(c * m, -1))
    for (_, ends), tables in by_kind.items():
        own, faces, corners = np.split(np.concatenate(tables), [3, 3 + len(ends)], axis=1)
        labels, _ = label_rows(np.column_stack([own[:, 0], layout.row[faces]]))
        n_classes = int(labels.max()) + 1
        n_tiles = n_threads * ceil(n_classes * ends[-1] ** 2 / (n_threads * _ENTRIES_PER_TILE))
        limits = ceil(n_classes / n_tiles), max(1, _UNKNOWNS_PER_TILE // ends[-1])
        for tile in rectangles_by_label(labels, *limits):
            yield own[tile[:, 0], 1], own[tile[:, 0], 2], faces[tile], corners[tile]


def _tile(
    scaling: FaceScaling,
    coarse: CoarseNumbering,
    precision: type,
    batches: Ints,
    classes: Ints,
    faces: Ints,
    corners: Ints,
) -> CellTile:
    system, (c, m, _), d = scaling.system, faces.shape, scaling.system.mesh.dim
    # Labels ascend with the batch, but for a large class that comes in several.
    runs = np.split(np.arange(c), np.flatnonzero(np.diff(batches)) + 1)
    sources = [(system.cells[batches[run[0]]], classes[run]) for run in runs]
    spans, t = sources[0][0].spans, sources[0][0].size
    joined = replace(
        sources[0][0],
        diagonals=_joined([[part[rows] for part in s.diagonals] for s, rows in sources]),
        above=_joined([[part[rows] for part in s.above] for s, rows in sources]),
    )
    scales = [scaling.of_faces(own) for own in faces[:, 0].T]

    def scaled_columns(rows: Floats, first_face: int) -> Any:
        result: Any = np.empty(rows.shape, precision)
        offset = spans[first_face].start
        for span, scale in zip(spans[first_face:], scales[first_face:], strict=True):
            columns = (..., slice(span.start - offset, span.stop - offset))
            result[columns] = rows[columns] @ scale.mT
        return result

    blocks = [scaled_columns(scales[f] @ rows, f + 1) for f, rows in enumerate(joined.above)]
    if m > 2 or t <= 40:  # then fewer calls count for more than fewer bytes
        whole: Any = np.zeros((c, t, t), precision)
        for span, block in zip(spans, blocks, strict=False):
            whole[:, span, span.stop :], whole[:, span.stop :, span] = block, block.mT
        blocks = [whole]

    # A translation causes no force, unless a support holds some direction of a face.
    traces = np.concatenate([s.vertex_traces[rows] for s, rows in sources])
    traces[..., 0], differences = traces.sum(axis=2), np.eye(corners.shape[2])
    differences[0, 1:] = -1
    first = 0 if any(s.batch.held[rows].any() for s, rows in sources) else 1
    forces = joined.times(by_component(traces[..., first:].mT, d))

    width = system.numbering.width
    rows_of_faces = [
        scaling.layout.starts[own, None] // width + np.arange((span.stop - span.start) // width)
        for own, span in zip(np.moveaxis(faces, -1, 0), spans, strict=True)
    ]
    return CellTile(
        np.concatenate(rows_of_faces, axis=-1),
        np.minimum(unknowns_of_rows(coarse.vertex[corners], d), coarse.size),
        spans,
        blocks,
        np.kron(differences[:, first:], np.eye(d)).astype(float),
        scaled_columns(forces, 0),
    )


def _joined(parts: list[list[Floats]]) -> list[Floats]:
    return (
        parts[0] if len(parts) == 1 else [np.concatenate(own) for own in zip(*parts, strict=True)]
    )
