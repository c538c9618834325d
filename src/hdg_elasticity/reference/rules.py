"""Points in a reference cell, with weights and the bases tabulated there."""

from dataclasses import dataclass, field
from functools import cache

import basix
import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.reference.basis import Basis, Table
from hdg_elasticity.reference.cells import PYRAMID, TET, TRIANGLE, CellType

MOST_TABULATED = 15  # the degree up to which simplices have rules with few points


@dataclass(frozen=True, eq=False)
class Rule:
    points: Floats  # (1, q, dim) if all cells share them, else (cells, q, dim)
    weights: Floats = field(default_factory=lambda: np.ones(1))
    _tables: dict[Basis, Table] = field(default_factory=dict, repr=False)

    def table(self, basis: Basis) -> Table:
        if basis not in self._tables:
            self._tables[basis] = basis.tabulate(self.points)
        return self._tables[basis]


@cache
def quadrature(cell: CellType, degree: int) -> Rule:
    # Basix's default rules on tetrahedra include some with negative weights.
    is_tabulated = cell in (TRIANGLE, TET) and 0 < degree <= MOST_TABULATED
    kind = basix.QuadratureType.xiao_gimbutas if is_tabulated else basix.QuadratureType.default
    points, weights = basix.make_quadrature(basix.CellType[cell.name], degree, rule=kind)
    return Rule(np.asarray(points)[None], np.asarray(weights))


@cache
def face_quadrature(cell: CellType, face: int, orientation: int, degree: int) -> Rule:
    """The quadrature of a face, placed in the cell so that both neighbours see the same points."""
    face_type = cell.face_types[face]
    on_face = quadrature(face_type, degree)
    shape, _ = on_face.table(Basis(face_type, 1, "nodal"))
    return Rule(shape @ cell.vertices[face_corners(cell, face, orientation)], on_face.weights)


def face_corners(cell: CellType, face: int, orientation: int) -> list[int]:
    """The corners of a face, in the order that both neighbours agree on."""
    corners = cell.faces[face]
    return [corners[i] for i in cell.face_types[face].symmetries[orientation, : len(corners)]]


@cache
def centre_rule(cell: CellType) -> Rule:
    return Rule(cell.centre[None, None])


def off_apex(cell: CellType, points: Floats) -> Floats:
    """Pull points a hair inside a pyramid: its basis has no derivative at the apex."""
    return pull_inside(cell, points, 1 - 1e-12) if cell is PYRAMID else points


def pull_inside(cell: CellType, points: Floats, reach: float | Floats) -> Floats:
    """Move points towards the centre until their gauge is at most `reach`."""
    scale = reach / np.maximum(cell.gauge(points), reach)
    return cell.centre + scale[..., None] * (points - cell.centre)
