"""The isoparametric map x(ξ), for c cells at q points each."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import complete_order
from hdg_elasticity.reference.rules import Rule
from hdg_elasticity.runtime.lazy import lazy


@dataclass(frozen=True)
class Mapping:
    cell: CellType
    nodes: Floats  # (c, nodes, dim)
    rule: Rule

    @property
    def _shape_functions(self) -> Basis:
        return Basis(self.cell, complete_order(self.cell, self.nodes.shape[1]), "nodal")

    @lazy
    def x(self) -> Floats:
        """(c, q, dim)"""
        return self.rule.table(self._shape_functions)[0] @ self.nodes

    @lazy
    def tangents(self) -> Floats:
        """(c, q, j, i): ∂x_i/∂ξ_j. A straight simplex has the same at every point: q = 1."""
        slopes = self.rule.table(self._shape_functions)[1]
        if self.nodes.shape[1] == self.cell.dim + 1:
            slopes = slopes[:, :1]
        flat = slopes.reshape(len(slopes), -1, slopes.shape[-1]) @ self.nodes
        return flat.reshape(len(self.nodes), -1, self.cell.dim, self.nodes.shape[-1])

    @lazy
    def cofactors(self) -> Floats:
        """(c, q, j, i): det J · ∂ξ_j/∂x_i"""
        t = self.tangents
        if self.cell.dim == 2:
            return t[..., ::-1, ::-1] * np.array([[1.0, -1.0], [-1.0, 1.0]])
        cofactors = np.empty_like(t)
        for j in range(3):
            for i in range(3):
                cofactors[..., j, i] = _minor(t, j, i)
        return cofactors

    @lazy
    def det(self) -> Floats:
        """(c, q), negative in a mirrored cell."""
        t = self.tangents
        if self.cell.dim == 2:
            return t[..., 0, 0] * t[..., 1, 1] - t[..., 0, 1] * t[..., 1, 0]
        return np.sum([t[..., 0, i] * _minor(t, 0, i) for i in range(3)], axis=0)

    @lazy
    def inverse(self) -> Floats:
        """(c, q, j, i): ∂ξ_j/∂x_i"""
        return self.cofactors / self.det[..., None, None]

    @lazy
    def dx(self) -> Floats:
        """(c, q): quadrature weights in the cell."""
        return np.abs(self.det) * self.rule.weights

    def normal_ds(self, face: int) -> Floats:
        """(c, q, dim): outward normal times quadrature weight, if the rule lies on `face`."""
        weights = enumerate(self.cell.face_normals[face])
        normal = sum(weight * self.cofactors[:, :, j] for j, weight in weights if weight)
        return normal * (np.sign(self.det) * self.rule.weights)[..., None]


def _minor(t: Floats, j: int, i: int) -> Floats:
    return t[..., j - 2, i - 2] * t[..., j - 1, i - 1] - t[..., j - 2, i - 1] * t[..., j - 1, i - 2]


def diameters(corners: Floats) -> Floats:
    """(c,): the largest distance between two of the corners (c, n, dim)."""
    first, second = np.triu_indices(corners.shape[1], 1)
    return np.sqrt(((corners[:, first] - corners[:, second]) ** 2).sum(axis=-1).max(axis=1))


def place(point: Floats) -> str:
    """A position, for messages."""
    return "(" + ", ".join(f"{value + 0.0:.6g}" for value in point) + ")"
