"""One cell at a time, in the paper's notation, for users who change the method (docs/changing.md).

Shapes: q points; n scalar functions; d dimensions; s Voigt components. A vector of coefficients
runs over the functions first and the components last, as in the paper's appendix.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.pieces import pieces
from hdg_elasticity.local.shapes import CellPoints
from hdg_elasticity.local.spaces import error_degree
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem import voigt
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.solving.paper_matrices import LocalMatrices, local_matrices
from hdg_elasticity.trace.numbering import Numbering, unknowns_of_rows


@dataclass(frozen=True)
class Functions:
    """A basis at quadrature points."""

    values: Floats  # (q, n)
    gradients: Floats  # (q, n, d)

    @property
    def vectors(self) -> Floats:
        """(q, d, n d): the basis of a displacement."""
        return np.asarray(np.kron(self.values[:, None], np.eye(self.gradients.shape[2])), float)

    @property
    def strains(self) -> Floats:
        """(q, s, n d): ∇S of `vectors`."""
        strains = np.einsum(
            "qnk,ski->qsni", self.gradients, voigt.selectors(self.gradients.shape[2])
        )
        return np.asarray(strains.reshape(*strains.shape[:2], -1))


class _AtPoints:
    def __init__(self, batch: Batch, points: CellPoints) -> None:
        self._batch, self._points = batch, points
        self.x: Floats = batch.origins[0, 0] + points.x[0]

    @cached_property
    def u_basis(self) -> Functions:
        return self._functions(self._batch.spaces.primal(self._points.cell))

    @cached_property
    def L_basis(self) -> Functions:
        return self._functions(self._batch.spaces.mixed(self._points.cell))

    @cached_property
    def star_basis(self) -> Functions:
        return self._functions(self._batch.spaces.star(self._points.cell))

    def _functions(self, basis: Basis) -> Functions:
        # Copies, since all cells share the tables.
        points = self._points
        return Functions(points.values(basis)[0].copy(), points.gradients(basis)[0].mT.copy())


class Side(_AtPoints):
    """A face, as its cell sees it."""

    def __init__(self, batch: Batch, face: int) -> None:
        basis = batch.spaces.trace(batch.shapes.cell, face)
        points = batch.shapes.on_face(face, error_degree(basis.degree))
        super().__init__(batch, points.in_cell)
        self.ds: Floats = points.ds[0]
        self.normal: Floats = points.normal_ds[0] / self.ds[:, None]
        self.trace_basis: Floats = points.values(basis)[0].copy()
        self.tau: Floats = batch.tau_on(face)[0].copy()


class Cell(_AtPoints):
    def __init__(self, batch: Batch, numbering: Numbering) -> None:
        """batch: of this cell alone."""
        (piece,) = pieces(batch)
        super().__init__(piece.batch, batch.shapes.inside(error_degree(batch.spaces.degree)))
        self._numbering, self._padded, self._piece = numbering, batch, piece
        self.index, self.degree = int(batch.cells[0, 0]), batch.spaces.degree
        self.xi: Floats = self._points.rule.points[0].copy()
        self.dx: Floats = self._points.dx[0]
        self.root_of_d: Floats = batch.root_of_d[0].copy()

    @cached_property
    def sides(self) -> list[Side]:
        return [Side(self._batch, face) for face in range(len(self._points.cell.faces))]

    @property
    def unknowns(self) -> Ints:
        """Where its trace's coefficients lie in x; −1 on a face whose displacement is given."""
        numbering = self._numbering
        own = unknowns_of_rows(numbering.rows_of_cells(self._batch), numbering.width)[0, 0]
        return np.where(own < numbering.n_free, own, -1)

    def matrices(self) -> LocalMatrices:
        return local_matrices(self._padded, self._piece.unknowns)


class SolvedCell(Cell):
    def __init__(self, solved: SolvedBatch, numbering: Numbering) -> None:
        super().__init__(solved.batch, numbering)
        fields = solved.fields
        self.u_coefficients: Floats = fields.u[0, 0].T.flatten()
        self.L_coefficients: Floats = fields.L[0, 0].T.flatten()
        self.trace_coefficients: Floats = fields.trace[0, 0].T.flatten()[self._piece.unknowns]
        self.u: Floats = solved.u(self._points)[0, 0].T
        self.L: Floats = solved.mixed(self._points)[0, 0].T

    @cached_property
    def trace(self) -> list[Floats]:
        """û at the points of each side, (q, d)."""
        spans, d = self._batch.spaces.trace_spans(self._points.cell), self._batch.dim
        return [
            side.trace_basis @ self.trace_coefficients[span].reshape(-1, d)
            for side, span in zip(self.sides, spans, strict=True)
        ]


def homes_of_cells(batches: Sequence[Batch]) -> Ints:
    """(cells, 3): the batch of each cell, its class there, and which member it is."""
    homes = np.empty((sum(batch.cells.size for batch in batches), 3), dtype=np.int64)
    for index, batch in enumerate(batches):
        homes[batch.cells] = np.stack(np.broadcast_arrays(index, *np.indices(batch.cells.shape)), 2)
    return homes
