"""Where each face's unknowns lie in the trace vector."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints, label_rows
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.pieces import nested, pieces
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.cells import FACE_TYPES


@dataclass(frozen=True)
class Numbering:
    """Free faces come first, then those with a prescribed displacement.

    The vector is moved about in rows of `width` unknowns, the most that divides every face's
    share: copying rows is several times faster than copying numbers.
    """

    starts: Ints  # (faces,)
    sizes: Ints  # (faces,)
    width: int
    n_free: int
    total: int
    spaces: Spaces  # for their family of bases
    kinds: Ints  # (faces, 2): the number of corners, and the degree

    def span(self, face: int) -> slice:
        return slice(self.starts[face], self.starts[face] + self.sizes[face])

    def rows_of_faces(self, faces: Ints) -> Ints:
        """(..., rows), for faces (...) of one type and degree."""
        count = self.sizes[faces.flat[0]] // self.width
        return self.starts[faces][..., None] // self.width + np.arange(count)

    def rows_of_cells(self, batch: Batch) -> Ints:
        """(c, m, rows), for a batch without padding."""
        per_face = [self.rows_of_faces(faces) for faces in np.moveaxis(batch.faces, -1, 0)]
        return np.concatenate(per_face, axis=-1)

    def padded_trace(self, batch: Batch, trace: Floats) -> Floats:
        """(c, m, t d): the trace on the cells of a batch, in the basis of its spaces."""
        size = batch.spaces.trace_spans(batch.shapes.cell)[-1].stop
        padded = np.zeros((*batch.cells.shape, size))
        for piece in pieces(batch):
            own = padded[piece.cells]
            rows = trace.reshape(-1, self.width)[self.rows_of_cells(piece.batch)]
            own[..., piece.unknowns] = rows.reshape(*own.shape[:2], -1)
            padded[piece.cells] = own
        return padded

    def add_padded(self, batch: Batch, forces: Floats, total: Floats) -> None:
        """The transpose of `padded_trace`."""
        for piece in pieces(batch):
            unknowns = unknowns_of_rows(self.rows_of_cells(piece.batch), self.width)
            np.add.at(total, unknowns.ravel(), forces[piece.cells][..., piece.unknowns].ravel())


@dataclass(frozen=True)
class Trace:
    """û on all faces, prescribed values included."""

    numbering: Numbering
    values: Floats

    def on(self, faces: Ints) -> Floats:
        """(f, n d), for faces of one type and degree."""
        numbering = self.numbering
        return self.values[unknowns_of_rows(numbering.rows_of_faces(faces), numbering.width)]

    def in_numbering(self, other: Numbering) -> Floats:
        """On the same mesh at other degrees: the bases are nested, so cut or pad each face."""
        ours, values = self.numbering, np.zeros(other.total)
        kinds = np.column_stack([ours.kinds, other.kinds[:, 1]])
        labels, examples = label_rows(kinds)
        for label, (n_corners, *degrees) in enumerate(kinds[examples].tolist()):
            face, faces = FACE_TYPES[n_corners], np.flatnonzero(labels == label)
            old, new = ours.spaces.basis(face, degrees[0]), other.spaces.basis(face, degrees[1])
            # Q_k and P_k share only their first function.
            shared = replace(old, degree=min(degrees) if old.kind == new.kind else 0)
            source, target = (unknowns_of_rows(nested(shared, b), face.dim + 1) for b in (old, new))
            values[other.starts[faces, None] + target] = self.values[
                ours.starts[faces, None] + source
            ]
        return values


def number_trace(mesh: Mesh, batches: Sequence[Batch], is_fixed: Bools) -> Numbering:
    degrees = np.zeros(len(mesh.faces), dtype=np.int64)
    for batch in batches:
        degrees[batch.faces] = batch.face_degrees
    table = np.zeros((max(FACE_TYPES) + 1, degrees.max() + 1), dtype=np.int64)
    for n_corners, degree in product(FACE_TYPES, range(table.shape[1])):
        table[n_corners, degree] = batches[0].spaces.basis(FACE_TYPES[n_corners], degree).size
    sizes = mesh.dim * table[mesh.faces.n_corners, degrees]
    width = int(np.gcd.reduce(sizes))
    order = np.argsort(is_fixed, kind="stable")
    starts = np.empty_like(sizes)
    starts[order] = np.cumsum(sizes[order]) - sizes[order]
    n_free, kinds = int(sizes[~is_fixed].sum()), np.column_stack([mesh.faces.n_corners, degrees])
    return Numbering(starts, sizes, width, n_free, int(sizes.sum()), batches[0].spaces, kinds)


def unknowns_of_rows(rows: Ints, width: int) -> Ints:
    unknowns = rows[..., None] * width + np.arange(width)
    return unknowns.reshape(*rows.shape[:-1], rows.shape[-1] * width)
