"""Bases on a reference cell.

Shapes: points (..., dim) give values (..., size) and derivatives (..., dim, size).
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from math import comb
from typing import Literal

import basix
import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, CellType
from hdg_elasticity.reference.nodes import reference_nodes

Table = tuple[Floats, Floats]


@dataclass(frozen=True)
class Basis:
    """One of three kinds.

    natural: orthonormal; P_k, Q_k, P_k × P_k or the rational pyramid space, by cell.
    complete: orthonormal; P_k on every cell.
    nodal: the natural space of the geometry's order, as its shape functions.
    """

    cell: CellType
    degree: int
    kind: Literal["natural", "complete", "nodal"] = "natural"

    @cached_property
    def size(self) -> int:
        k, cell = self.degree, self.cell
        if self.kind != "complete":
            if cell in (QUAD, HEX):
                return int((k + 1) ** cell.dim)
            if cell is PRISM:
                return (k + 1) * comb(k + 2, 2)
            if cell is PYRAMID:
                return (k + 1) * (k + 2) * (2 * k + 3) // 6
        return comb(k + cell.dim, cell.dim)

    def tabulate(self, points: Floats) -> Table:
        flat = np.ascontiguousarray(points.reshape(-1, self.cell.dim))
        if self.kind == "complete":
            table = _legendre_products(self.degree, flat) @ _orthonormaliser(self)
        else:
            table = _natural(self.cell, self.degree, flat)
            if self.kind == "nodal":
                table = table @ _inverse_vandermonde(self)
        table = table.reshape(len(table), *points.shape[:-1], self.size)
        return np.ascontiguousarray(table[0]), np.ascontiguousarray(np.moveaxis(table[1:], 0, -2))


def _natural(cell: CellType, degree: int, points: Floats) -> Floats:
    table = basix.polynomials.tabulate_polynomial_set(
        basix.CellType[cell.name], basix.PolysetType.standard, degree, 1, points
    )
    by_point = np.ascontiguousarray(np.asarray(table, dtype=float).swapaxes(1, 2))
    return by_point @ _pyramid_subspace(degree) if cell is PYRAMID else by_point


@cache
def _pyramid_subspace(degree: int) -> Floats:
    """Basix's set on a pyramid is all of Q_k, collapsed; its Lagrange element spans less."""
    if degree == 0:
        return np.ones((1, 1))
    element = basix.create_element(
        basix.ElementFamily.P, basix.CellType.pyramid, degree, basix.LagrangeVariant.equispaced
    )
    span = np.asarray(element.wcoeffs, dtype=float).T
    return span @ np.linalg.qr(span[:1].T, mode="complete")[0]  # the constant first


@cache
def _inverse_vandermonde(basis: Basis) -> Floats:
    nodes = reference_nodes(basis.cell, basis.degree)
    return np.linalg.inv(_natural(basis.cell, basis.degree, nodes)[0])


def _legendre_products(degree: int, points: Floats) -> Floats:
    """(1 + dim, points, size): products of total degree at most `degree`, lowest first."""
    dim = points.shape[1]
    indices = (p for p in product(range(degree + 1), repeat=dim) if sum(p) <= degree)
    powers = np.array(sorted(indices, key=sum))
    table = np.ones((1 + dim, len(points), len(powers)))
    for axis in range(dim):
        along = np.ascontiguousarray(points[:, axis : axis + 1])
        value, slope = _natural(LINE, degree, along)[:, :, powers[:, axis]]
        for derivative in range(1 + dim):
            table[derivative] *= slope if derivative == 1 + axis else value
    return table


@cache
def _orthonormaliser(basis: Basis) -> Floats:
    points, weights = basix.make_quadrature(basix.CellType[basis.cell.name], 2 * basis.degree + 2)
    values = _legendre_products(basis.degree, np.asarray(points))[0]
    upper = np.linalg.qr(np.sqrt(np.asarray(weights))[:, None] * values).R
    return np.linalg.inv(upper) * np.sign(upper.diagonal())  # the constant is positive, as in Basix
