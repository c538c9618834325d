"""The trace system K̂ û = f̂ (section 3.3), kept cell by cell and never assembled."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.holding.plan import Holding
from hdg_elasticity.local.pieces import Condensed
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.boundaries import OWN, held_projector
from hdg_elasticity.trace.cell_matrices import CellMatrices
from hdg_elasticity.trace.numbering import Numbering, unknowns_of_rows

# Past this λ/μ (ν > 0.476), the cell's mean pressure becomes an unknown of the coarse problem.
NEARLY_INCOMPRESSIBLE = 20.0


@dataclass(frozen=True)
class TraceSystem:
    """Vectors have `numbering.total` entries; the unknown part is the first `n_free`."""

    mesh: Mesh
    numbering: Numbering
    cells: list[CellMatrices]
    right_side: Floats
    prescribed: Floats


@dataclass(frozen=True)
class Constrained:
    cells: CellMatrices
    load: Floats  # (c, m, t d)


class SystemBuilder:
    """Applies the boundary conditions piece by piece, so that no full matrices pile up."""

    def __init__(self, mesh: Mesh, numbering: Numbering, holding: Holding) -> None:
        self.mesh, self.numbering, width = mesh, numbering, numbering.width
        self.tractions, self.prescribed = np.zeros((2, numbering.total // width, width))
        for data in holding.boundary:
            target = self.prescribed if data.boundary.is_support else self.tractions
            target[numbering.rows_of_faces(data.faces).ravel()] += data.values.reshape(-1, width)
        self.constraints = holding.constraints
        for face, constraint in self.constraints.items():
            self.prescribed.ravel()[numbering.span(face)] = constraint.prescribed

    def constrained(self, piece: Condensed) -> Constrained:
        """The piece's own matrices are changed."""
        batch, matrices, d = piece.batch, piece.matrices, self.mesh.dim
        rows = self.numbering.rows_of_cells(batch)
        spans = batch.spaces.trace_spans(batch.shapes.cell)
        lift = self.prescribed[rows].reshape(piece.load.shape)
        load = piece.load - lift @ matrices
        bulk = _split_off_bulk(piece)
        for face, span in enumerate(spans):
            classes = np.flatnonzero(batch.held[:, face])
            if len(classes):
                normal = piece.normal_moments[classes, span.start // d]  # of the constant function
                mobility = np.eye(d) - held_projector(batch.held[classes, face], normal)
                free = np.asarray(np.kron(np.eye((span.stop - span.start) // d), mobility), float)
                for row in np.flatnonzero(batch.held[classes, face] & OWN):
                    free[row] = self.constraints[batch.faces[classes[row], 0, face]].free
                _constrain(matrices, classes, span, free)
                load[classes, :, span] = load[classes, :, span] @ free
                if bulk is not None:
                    bulk[classes, span] = (bulk[classes, None, span] @ free)[:, 0]
        diagonals = [matrices[:, span, span].copy() for span in spans]
        above = [matrices[:, span, span.stop :].copy() for span in spans[:-1]]
        cells = CellMatrices(
            batch, rows, spans, diagonals, above, bulk, piece.vertex_traces, piece.volume
        )
        return Constrained(cells, load)

    def system(self, parts: Sequence[Constrained]) -> TraceSystem:
        cells, loads = [part.cells for part in parts], [part.load for part in parts]
        right_side = gathered(self.numbering, cells, loads)
        right_side[: self.numbering.n_free] += self.tractions.ravel()[: self.numbering.n_free]
        for face, constraint in self.constraints.items():  # of a load on such a face
            right_side[self.numbering.span(face)] @= constraint.free
        return TraceSystem(self.mesh, self.numbering, cells, right_side, self.prescribed.ravel())


def exactly_held(trace: Floats, numbering: Numbering, holding: Holding) -> Floats:
    """An iteration leaves its error in what a constraint holds, too."""
    for face, constraint in holding.constraints.items():
        own = trace[numbering.span(face)]
        own[:] = constraint.prescribed + constraint.free @ (own - constraint.prescribed)
    return trace


def gathered(
    numbering: Numbering, cells: Sequence[CellMatrices], forces: Sequence[Floats]
) -> Floats:
    """The sum of the cells' forces (c, m, t d), on the faces that have unknowns."""
    total = np.zeros(numbering.total)
    for part, own in zip(cells, forces, strict=True):
        np.add.at(total, unknowns_of_rows(part.rows, numbering.width).ravel(), own.ravel())
    total[numbering.n_free :] = 0
    return total


def excess_lambda(batch: Batch) -> Floats:
    """(c,): the part of λ that `bulk` carries."""
    return np.where(batch.lam > NEARLY_INCOMPRESSIBLE * batch.mu, batch.lam - batch.mu, 0.0)


def _split_off_bulk(local: Condensed) -> Floats | None:
    # The mean divergence is ∮ û·n / |cell|. It does not involve u, so condensation leaves its
    # energy λ (∮ û·n)² / |cell| as it is. Any D has that much to give: see `Law`.
    excess, matrices = excess_lambda(local.batch), local.matrices
    if not excess.any():
        return None
    flux = local.normal_moments.reshape(len(matrices), -1)
    bulk = np.sqrt(excess / local.volume)[:, None] * flux
    matrices -= bulk[:, :, None] * bulk[:, None]
    return bulk


def _constrain(matrices: Floats, classes: Ints, span: slice, free: Floats) -> None:
    """Decouple the held components of a face, whose correction then solves to zero."""
    stiffness = np.einsum("cii->c", matrices[classes, span, span]) / free.shape[1]
    matrices[classes, span] = free @ matrices[classes, span]
    matrices[classes, :, span] = matrices[classes, :, span] @ free
    matrices[classes, span, span] += stiffness[:, None, None] * (np.eye(free.shape[1]) - free)
