"""Bases on real cells and their faces: c shapes, each with q points and n functions."""

from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.reference.basis import Basis, Table
from hdg_elasticity.reference.cells import TET, CellType
from hdg_elasticity.reference.nodes import complete_order
from hdg_elasticity.reference.rules import (
    MOST_TABULATED,
    Rule,
    centre_rule,
    face_corners,
    face_quadrature,
    quadrature,
)
from hdg_elasticity.runtime.lazy import lazy


@dataclass(frozen=True)
class Shapes:
    cell: CellType
    nodes: Floats  # (c, nodes, dim), relative to the first node
    orientations: tuple[int, ...]  # of the faces, shared by all shapes
    is_affine: bool
    is_complete: bool = False

    def take(self, shapes: Ints) -> "Shapes":
        return replace(self, nodes=self.nodes[shapes])

    def at(self, rule: Rule) -> "CellPoints":
        return CellPoints(self.cell, self.nodes, rule, self.is_affine)

    def inside(self, degree: int) -> "CellPoints":
        """At a quadrature that allows for the Jacobian of cells that are not affine."""
        wanted = degree + self._extra_degree
        if self.cell is TET and wanted == MOST_TABULATED + 1:  # not worth three times the points
            wanted = max(degree, MOST_TABULATED)
        return self.at(quadrature(self.cell, wanted))

    def on_face(self, face: int, degree: int) -> "FacePoints":
        orientation, degree = self.orientations[face], degree + self._extra_degree
        return FacePoints(
            self.at(face_quadrature(self.cell, face, orientation, degree)),
            face,
            self.nodes[:, face_corners(self.cell, face, orientation)],
            quadrature(self.cell.face_types[face], degree),
        )

    @property
    def _extra_degree(self) -> int:
        order = complete_order(self.cell, self.nodes.shape[1])
        if self.is_complete and order > 2 and not self.cell.is_simplex:
            return 10  # a polynomial in x has `order` times its degree in ξ
        return 0 if self.is_affine else 2 if order == 1 else 4


@dataclass(frozen=True)
class CellPoints(Mapping):
    is_affine: bool

    def values(self, basis: Basis) -> Floats:
        """(c or 1, q, n)"""
        return self._table(basis)[0]

    def gradients(self, basis: Basis) -> Floats:
        """(c, q, dim, n)"""
        inverse, slopes = self.chain_rule(basis)
        return inverse.mT @ slopes

    def chain_rule(self, basis: Basis) -> tuple[Floats, Floats]:
        """∂ξ_j/∂x_i (c, q or 1, j, i), and the slopes along ξ (c or 1, q, j, n)."""
        frame = self._centre if self._is_physical(basis) else self
        return frame.inverse, self._table(basis)[1]

    def _is_physical(self, basis: Basis) -> bool:
        # Mapped P_k loses order unless the map is affine, so use polynomials in x itself.
        return basis.kind == "complete" and not self.is_affine

    def _table(self, basis: Basis) -> Table:
        return (self._affine_rule if self._is_physical(basis) else self.rule).table(basis)

    @lazy
    def _centre(self) -> Mapping:
        return Mapping(self.cell, self.nodes, centre_rule(self.cell))

    @lazy
    def _affine_rule(self) -> Rule:
        return _linearised(self._centre, self.x)


@dataclass(frozen=True)
class FacePoints:
    in_cell: CellPoints
    face: int
    corners: Floats  # (c, corners, dim)
    rule: Rule  # on the reference face

    @lazy
    def normal_ds(self) -> Floats:
        """(c, q, dim)"""
        return self.in_cell.normal_ds(self.face)

    @lazy
    def ds(self) -> Floats:
        """(c, q)"""
        return np.sqrt(np.einsum("cqi,cqi->cq", self.normal_ds, self.normal_ds))

    @property
    def cell(self) -> CellType:
        return self.in_cell.cell.face_types[self.face]

    def values(self, basis: Basis) -> Floats:
        """(c or 1, q, n), for a basis on the face."""
        if basis.kind == "complete" and not self.in_cell.is_affine:
            centre = Mapping(self.cell, self.corners, centre_rule(self.cell))
            return _linearised(centre, self.in_cell.x).table(basis)[0]
        return self.rule.table(basis)[0]


def _linearised(centre: Mapping, x: Floats) -> Rule:
    """The reference coordinates that x would have if the map were affine about its centre."""
    return Rule(centre.cell.centre + (x - centre.x) @ np.linalg.pinv(centre.tangents[:, 0]))


def integrate(weights: Floats, left: Floats, right: Floats) -> Floats:
    """(c, a, b): Σ_q weights (c, q) · left (c or 1, q, a) · right (c or 1, q, b)"""
    return (left * weights[..., None]).swapaxes(1, 2) @ right


def expand(coefficients: Floats, values: Floats) -> Floats:
    """(c, m, components, q) from coefficients (c, m, components, n) and values (c or 1, q, n)."""
    flat = coefficients.reshape(len(coefficients), -1, coefficients.shape[-1])
    return (flat @ values.swapaxes(1, 2)).reshape(*coefficients.shape[:-1], -1)
