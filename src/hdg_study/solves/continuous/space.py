"""The elements and the numbering of scikit-fem, on a mesh of ours with its cells taken straight."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem

from hdg_elasticity import InputError, Mesh
from hdg_elasticity.base.arrays import Floats, Ints, find_rows
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.reference.cells import QUAD, TRIANGLE
from hdg_elasticity.reference.rules import face_quadrature, quadrature
from hdg_study.planning.cases import require_continuous

_NAMES = {  # of scikit-fem's meshes and elements
    "triangle": ("MeshTri", "ElementTriP"),
    "quadrilateral": ("MeshQuad", "ElementQuad"),
    "tetrahedron": ("MeshTet", "ElementTetP"),
    "hexahedron": ("MeshHex", "ElementHex"),
    "prism": ("MeshWedge1", "ElementWedge"),
}
_QUAD_EDGES = ((0, 1), (1, 2), (3, 2), (0, 3))  # the way that ElementQuadP runs along each
_VALUES_PER_PIECE = 2_000_000


@dataclass(frozen=True)
class Sampled:
    """The a basis functions of c cells, at q points of each."""

    nodes: Ints  # (c, a)
    x: Floats  # (d, c, q)
    weights: Floats  # (c, q): of the volume, or of a face's area
    values: Floats  # (c, a, q)
    slopes: Floats  # (c, a, d, q)


class Space:
    """The unknown of node a in direction i has the number a·d + i."""

    def __init__(self, mesh: Mesh, degree: int) -> None:
        if len(mesh.blocks) > 1:
            raise InputError("continuous elements need a mesh of one cell type")
        self.mesh, self.degree, self.cell = mesh, degree, mesh.blocks[0].cell
        require_continuous(self.cell.name, degree)
        (of_mesh, of_element), corners = _NAMES[self.cell.name], mesh.blocks[0].corners
        # Ascending on triangles, so that the nodes of a shared edge agree.
        self._corners = np.sort(corners) if self.cell is TRIANGLE else corners
        if self.cell is QUAD and degree > 2:
            self._element, self._signs = skfem.ElementQuadP(degree), _signs(corners, degree)
        else:
            self._element = getattr(skfem, f"{of_element}{degree}")()
            self._signs = np.ones((len(corners), 1))

        used, numbers = np.unique(self._corners, return_inverse=True)
        order = find_rows(self.cell.vertices.astype(int), self._element.refdom.p.T.astype(int))
        cells = numbers.reshape(corners.shape)[:, order]
        theirs = getattr(skfem, of_mesh)(mesh.points[used].T.copy(), cells.T.copy())
        self._nodes: Ints = skfem.assembly.Dofs(theirs, self._element).element_dofs.T
        self.n_nodes = int(self._nodes.max()) + 1
        self.size = mesh.dim * self.n_nodes

    def in_cells(self, order: int) -> Iterator[Sampled]:
        rule = quadrature(self.cell, order)
        per_piece = max(1, _VALUES_PER_PIECE // (rule.points.size * self._nodes.shape[1]))
        table = self._table(rule.points[0])
        for first in range(0, self.mesh.n_cells, per_piece):
            cells = slice(first, first + per_piece)
            mapping = Mapping(self.cell, self.mesh.points[self._corners[cells]], rule)
            yield self._sampled(cells, mapping, mapping.dx, *table)

    def on_faces(self, group: str) -> Iterator[tuple[Sampled, Floats]]:
        """With the outward unit normals (d, c, q)."""
        wanted = self.mesh.faces.corners[self.mesh.face_groups.members.get(group, [])]
        for face, local in enumerate(self.cell.faces if len(wanted) else ()):
            own = np.sort(self._corners[:, list(local)])
            own = np.pad(own, ((0, 0), (wanted.shape[1] - len(local), 0)), constant_values=-1)
            if len(cells := np.flatnonzero(find_rows(wanted, own) >= 0)):
                rule = face_quadrature(self.cell, face, 0, 2 * self.degree + 4)
                mapping = Mapping(self.cell, self.mesh.points[self._corners[cells]], rule)
                normal_ds = mapping.normal_ds(face).transpose(2, 0, 1)
                ds = np.linalg.norm(normal_ds, axis=0)
                yield (
                    self._sampled(cells, mapping, ds, *self._table(rule.points[0])),
                    normal_ds / ds,
                )

    def _table(self, points: Floats) -> tuple[Floats, Floats]:
        """The values (a, q) and slopes (a, d, q) on the reference cell."""
        both = [self._element.lbasis(points.T.copy(), a) for a in range(self._nodes.shape[1])]
        return np.array([value for value, _ in both]), np.array([slope for _, slope in both])

    def _sampled(
        self, cells: Any, mapping: Mapping, weights: Floats, values: Floats, slopes: Floats
    ) -> Sampled:
        signs = self._signs[cells, :, None]
        slopes = (slopes.transpose(2, 0, 1) @ mapping.inverse).transpose(0, 2, 3, 1)
        x = mapping.x.transpose(2, 0, 1)
        return Sampled(self._nodes[cells], x, weights, signs * values, signs[..., None] * slopes)


def _signs(corners: Ints, degree: int) -> Floats:
    """(c, a). Without them, the odd edge functions of ElementQuadP jump where two cells run along
    their edge in opposite ways."""
    signs = np.ones((len(corners), (degree + 1) ** 2))
    for edge, (first, last) in enumerate(_QUAD_EDGES):
        start = 4 + edge * (degree - 1)
        way = np.sign(corners[:, last] - corners[:, first])
        signs[:, start + 1 : start + degree - 1 : 2] = way[:, None]
    return signs
