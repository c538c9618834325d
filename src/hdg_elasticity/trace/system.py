"""The trace system K̂ û = f̂, eq. (34), with its sign flipped. It is kept cell by cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.holding.plan import Holding
from hdg_elasticity.local.pieces import Condensed
from hdg_elasticity.local.rigid_traces import lacks_rotations
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.boundaries import OWN, held_projector
from hdg_elasticity.trace.cell_matrices import CellMatrices, HeldFaces
from hdg_elasticity.trace.direct.fronts import Elements, assembled
from hdg_elasticity.trace.numbering import Numbering, unknowns_of_rows
from hdg_elasticity.trace.rigid_motions import without

if TYPE_CHECKING:
    from scipy import sparse

# Past this λ/μ (ν > 0.476), the cell's mean pressure becomes an unknown of the coarse problem.
NEARLY_INCOMPRESSIBLE = 20.0


@dataclass(frozen=True)
class TraceLoad:
    """û = prescribed + free, where K̂ free = right_side."""

    right_side: Floats
    prescribed: Floats
    whole: Floats | float = 0.0  # the right side, before the supports take their part

    def __add__(self, other: "TraceLoad") -> "TraceLoad":
        return TraceLoad(*(vars(self)[key] + vars(other)[key] for key in vars(self)))


@dataclass(frozen=True)
class TraceSystem:
    """Vectors have `numbering.total` entries; the unknown part is the first `n_free`."""

    mesh: Mesh
    numbering: Numbering
    cells: list[CellMatrices]

    def load(self, forces: Floats, holding: Holding) -> TraceLoad:
        """Eq. (35b), from what the cells' own loads put on the trace, and the boundary data."""
        numbering, width = self.numbering, self.numbering.width
        forces, prescribed = forces.reshape(-1, width).copy(), np.zeros(numbering.total)
        for data in holding.boundary:
            target = prescribed.reshape(-1, width) if data.boundary.is_support else forces
            target[numbering.rows_of_faces(data.faces).ravel()] += data.values.reshape(-1, width)
        for face, constraint in holding.constraints.items():
            prescribed[numbering.span(face)] = constraint.prescribed
        by_rows, whole = prescribed.reshape(-1, width), forces.ravel()
        is_moved = np.asarray(by_rows.any(axis=1))
        for cells in self.cells if is_moved.any() else ():
            rows = cells.rows[:, is_moved[cells.rows].any(axis=(0, 2))]
            if rows.size:
                of_lift = cells.forces_of(by_rows[rows]).ravel()
                np.subtract.at(whole, unknowns_of_rows(rows, width).ravel(), of_lift)
        return TraceLoad(self.free_part(whole), prescribed, whole)

    def free_part(self, vector: Floats) -> Floats:
        """Of a trace or its forces: zero in all that a support holds."""
        part = vector.copy()
        part[self.numbering.n_free :] = 0
        for cells in self.cells:
            for held in cells.held:
                unknowns = unknowns_of_rows(cells.rows[held.classes], self.numbering.width)
                part[unknowns[..., held.span]] @= held.free
        return part

    def elements(self) -> list[Elements]:
        width = self.numbering.width
        return [
            Elements(cells.batch.cells, unknowns_of_rows(cells.rows, width), cells.whole())
            for cells in self.cells
        ]

    def assembled(self) -> "sparse.csr_array":
        """Symmetric to the last digit."""
        matrix = assembled(self.elements(), self.numbering.n_free)
        return ((matrix + matrix.T) / 2).tocsr()


def constrained(piece: Condensed, numbering: Numbering, holding: Holding) -> CellMatrices:
    """With the supports applied, in place and piece by piece, so that no full matrices pile up."""
    batch, matrices, d = piece.batch, piece.matrices, piece.batch.dim
    spans, held = batch.spaces.trace_spans(batch.shapes.cell), []
    flux = piece.normal_moments.reshape(len(matrices), -1)
    if lacks_rotations(batch.shapes, batch.spaces):
        motions = batch.rigid_motions
        forces = motions @ matrices
        forces -= forces @ motions.mT @ motions / 2
        matrices -= np.hstack([motions, forces]).mT @ np.hstack([forces, motions])  # on both sides
        flux = without(motions, flux[:, None])[:, 0]
    for face, span in enumerate(spans):
        classes = np.flatnonzero(batch.held[:, face])
        if len(classes):
            normal = piece.normal_moments[classes, span.start // d]  # of the constant function
            mobility = np.eye(d) - held_projector(batch.held[classes, face], normal)
            free = np.asarray(np.kron(np.eye((span.stop - span.start) // d), mobility), float)
            springs = np.zeros_like(free)
            for row in np.flatnonzero(batch.held[classes, face] & OWN):
                constraint = holding.constraints[batch.faces[classes[row], 0, face]]
                free[row] = constraint.free
                springs[row] = 0 if constraint.springs is None else constraint.springs
            matrices[classes, span, span] += springs
            on_free = free @ springs @ free if springs.any() else None
            held.append(HeldFaces(classes, span, free, matrices[classes, span], on_free))
    bulk = _split_off_bulk(piece, flux)
    for own in held:
        _constrain(matrices, own.classes, own.span, own.free)
        if bulk is not None:
            bulk[own.classes, own.span] = (bulk[own.classes, None, own.span] @ own.free)[:, 0]
    diagonals = [matrices[:, span, span].copy() for span in spans]
    above = [matrices[:, span, span.stop :].copy() for span in spans[:-1]]
    rows = numbering.rows_of_cells(batch)
    return CellMatrices(
        batch, rows, spans, diagonals, above, bulk, piece.vertex_traces, piece.volume, held
    )


def gathered(
    numbering: Numbering, cells: Sequence[CellMatrices], forces: Sequence[Floats]
) -> Floats:
    """The sum of the cells' forces (c, m, t d)."""
    total = np.zeros(numbering.total)
    for part, own in zip(cells, forces, strict=True):
        np.add.at(total, unknowns_of_rows(part.rows, numbering.width).ravel(), own.ravel())
    return total


def excess_lambda(batch: Batch) -> Floats:
    """(c,): the part of λ that `bulk` carries."""
    return np.where(batch.lam > NEARLY_INCOMPRESSIBLE * batch.mu, batch.lam - batch.mu, 0.0)


def _split_off_bulk(local: Condensed, flux: Floats) -> Floats | None:
    # The mean divergence is ∮ û·n / |cell|. It does not involve u, so condensation leaves its
    # energy λ (∮ û·n)² / |cell| as it is. Any D has that much to give: see `Law`.
    excess, matrices = excess_lambda(local.batch), local.matrices
    if not excess.any():
        return None
    bulk = np.sqrt(excess / local.volume)[:, None] * flux
    matrices -= bulk[:, :, None] * bulk[:, None]
    return bulk


def _constrain(matrices: Floats, classes: Ints, span: slice, free: Floats) -> None:
    """Decouple the held components of a face, whose correction then solves to zero."""
    stiffness = np.einsum("cii->c", matrices[classes, span, span]) / free.shape[1]
    matrices[classes, span] = free @ matrices[classes, span]
    matrices[classes, :, span] = matrices[classes, :, span] @ free
    matrices[classes, span, span] += stiffness[:, None, None] * (np.eye(free.shape[1]) - free)
