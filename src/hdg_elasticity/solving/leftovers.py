"""Hand on the local matrices of the cells whose degrees stay, to the next solve on a mesh."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.condense import LocalSolves
from hdg_elasticity.local.degrees import face_degrees
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.trace.cell_matrices import CellMatrices
from hdg_elasticity.trace.numbering import Numbering


class Leftover(NamedTuple):
    batch: Batch
    pieces: list[CellMatrices]
    local: LocalSolves | None  # if they were kept


class Leftovers:
    """Each is given away once, so that the old and the new matrices never fill memory together."""

    def __init__(self, mesh: Mesh, parts: list[Leftover]) -> None:
        # Cells that share their matrices are cheap anyway.
        self._parts = {i: own for i, own in enumerate(parts) if own.batch.cells.shape[1] == 1}
        self._mesh, self._sources = mesh, np.full(mesh.n_cells, -1)

    def sources(self, degrees: Ints) -> Ints:
        """(cells,): which old batch serves each at these degrees, or −1. The rest is let go."""
        of_faces = face_degrees(self._mesh, degrees)
        for index, (batch, *_) in self._parts.items():
            cells, is_same = batch.cells[:, 0], of_faces[batch.faces] == batch.face_degrees
            stays = (degrees[cells] == batch.spaces.degree) & is_same.all(axis=(1, 2))
            # How a support holds a face may depend on the rest of the body.
            self._sources[cells[stays & ~batch.held.any(axis=1)]] = index
        self._parts = {i: self._parts[i] for i in np.unique(self._sources).tolist() if i >= 0}
        return self._sources

    def take(self, batch: Batch, numbering: Numbering) -> Leftover | None:
        """For a batch of cells with one source."""
        old, cells = self._parts.pop(self._sources[batch.cells[0, 0]], None), batch.cells[:, 0]
        if old is None:
            return None
        pieces = []
        for piece in old.pieces:
            if len(own := np.flatnonzero(np.isin(piece.batch.cells[:, 0], cells))):
                part = piece.batch.select(own, (own, slice(None)))
                rows = numbering.rows_of_cells(part)
                matrices = _taken(replace(piece, held=[]), own)
                pieces.append(replace(matrices, batch=part, rows=rows))
        order = np.argsort(old.batch.cells[:, 0])
        classes = order[np.searchsorted(old.batch.cells[:, 0], cells, sorter=order)]
        return Leftover(batch, pieces, _taken(old.local, classes))


def _taken(whole: Any, classes: Ints) -> Any:
    """Of every array in it. Nothing is copied if all classes stay in their order."""
    if whole is None or isinstance(whole, Batch | tuple):
        return whole
    if isinstance(whole, np.ndarray):
        return whole if np.array_equal(classes, np.arange(len(whole))) else whole[classes]
    if isinstance(whole, list):
        return [_taken(own, classes) for own in whole]
    return replace(whole, **{key: _taken(own, classes) for key, own in vars(whole).items()})
