"""A lattice on every cell. A *sample* is one of its points as one cell sees it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import basix
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.cad.records import Axis
from hdg_elasticity.mesh.geometry.mapping import Mapping, diameters
from hdg_elasticity.mesh.mesh import CellBlock, Mesh
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import PYRAMID, CellType
from hdg_elasticity.reference.rules import Rule, off_apex, quadrature


@dataclass(frozen=True)
class Lattice:
    element: basix.finite_element.FiniteElement  # interpolates between the points
    rule: Rule
    weights: Floats  # (points, corners): of the corners in each point
    links: Ints  # (pairs, 2): neighbours
    mass: Floats  # (points, points): the means of the products of their shape functions


@cache
def lattice(cell: CellType, n: int) -> Lattice:
    variant = "equispaced" if n <= 5 or cell is PYRAMID else "gll_warped"
    element = basix.create_element(
        basix.ElementFamily.P, basix.CellType[cell.name], n, basix.LagrangeVariant[variant]
    )
    points = np.asarray(element.points, dtype=float)
    rule = Rule(off_apex(cell, points)[None])
    weights = rule.table(Basis(cell, 1, "nodal"))[0][0]
    gaps = np.linalg.norm(weights[:, None] - weights, axis=2) + 9 * np.eye(len(points))
    is_near = gaps < 1.5 * gaps.min(axis=1)
    inside = quadrature(cell, 2 * n)
    table = np.asarray(element.tabulate(0, inside.points[0]))[0, ..., 0]
    mass = table.T * inside.weights / inside.weights.sum() @ table
    return Lattice(element, rule, weights, np.argwhere(np.triu(is_near | is_near.T)), mass)


@dataclass(frozen=True)
class Sites:
    mesh: Mesh
    n: int  # steps along an edge
    start: Ints  # (cells + 1,): the first sample of each cell
    cell: Ints  # (samples,)
    site: Ints  # (samples,)
    share: Floats  # (samples,): in the mean at its site
    x: Floats  # (sites, dim)
    pairs: Ints  # (pairs, 2): neighbouring samples
    outer: Ints  # the faces on the surface, and between materials
    axis: Axis | None  # about which the cells are long, if the mesh was revolved

    def mean(self, values: Floats) -> Floats:
        """(sites, ...) from (samples, ...)"""
        if values.ndim > 1:
            return np.column_stack([self.mean(column) for column in values.T])
        return np.asarray(np.bincount(self.site, self.share * values), dtype=float)

    def any(self, chosen: Bools) -> Bools:
        """(sites,) from (samples,)"""
        return np.bincount(self.site, chosen) > 0

    def mean_in_cells(self, values: Floats) -> Floats:
        """(cells,) from (samples,). The lattice favours the edges, where errors are largest."""
        return np.add.reduceat(values, self.start[:-1]) / np.diff(self.start)

    def volume_means(self, values: Floats) -> Floats:
        """(cells, m) from (samples, m), as if the cells were straight."""
        means = (
            lattice(cell, self.n).mass.sum(axis=0) @ values[own] for cell, _, own in self.blocks()
        )
        return np.concatenate(list(means))

    def mean_squares(self, values: Floats) -> Floats:
        """(cells,): likewise, of the squared length."""
        parts = ((values[own], lattice(cell, self.n).mass) for cell, _, own in self.blocks())
        return np.concatenate(
            [np.abs((own * (mass @ own)).sum(axis=(1, 2))) for own, mass in parts]
        )

    def blocks(self) -> Iterator[tuple[CellType, Ints, Ints]]:
        """Each type, its cells, and their samples (cells, points)."""
        for block in self.mesh.blocks:
            points = np.arange(lattice(block.cell, self.n).element.dim)
            yield block.cell, block.indices, self.start[block.indices, None] + points

    def most_in_cells(self, values: NDArray[Any]) -> NDArray[Any]:
        """(cells,) from (sites,)"""
        return np.maximum.reduceat(values[self.site], self.start[:-1])

    def on_faces(self, faces: Bools) -> Bools:
        """(samples,): whether each lies on one of the chosen faces of its own cell."""
        return _on_faces(self.mesh, self.n, faces)

    @cached_property
    def at_vertices(self) -> Ints:
        """(2, pairs): a vertex, and a site there."""
        pairs = []
        for block in self.mesh.blocks:
            points = lattice(block.cell, self.n).weights.argmax(axis=0)
            own = self.site[self.start[block.indices, None] + points]
            pairs.append(np.stack([block.corners.ravel(), own.ravel()]))
        return np.hstack(pairs)

    def on_vertices(self, values: Floats) -> Floats:
        """(vertices, m) from (samples, m)"""
        found = np.zeros((len(self.mesh.points), values.shape[1]))
        found[self.at_vertices[0]] = self.mean(values)[self.at_vertices[1]]
        return found

    @cached_property
    def links(self) -> Ints:
        """(pairs, 2): neighbouring sites."""
        return self.site[self.pairs]

    @cached_property
    def widths(self) -> Floats:
        """(cells,): their diameters."""
        return np.concatenate([diameters(self.mesh.points[b.corners]) for b in self.mesh.blocks])

    @cached_property
    def thicknesses(self) -> Floats:
        """(cells,): their diameters across singular edges, which then run about the axis."""
        if self.axis is None:
            return self.widths
        return diameters(self.axis.in_section(self.mesh.points[self.mesh.blocks[0].corners]))

    @cached_property
    def widths_at(self) -> Floats:
        """(vertices,): the thickness of the largest cell at each."""
        widths = np.zeros(len(self.mesh.points))
        for block in self.mesh.blocks:
            np.maximum.at(widths, block.corners, self.thicknesses[block.indices, None])
        return widths

    @cached_property
    def curvatures(self) -> Floats:
        """(cells,): the largest on their outer faces, where those are hollow."""
        by_face = np.zeros(len(self.mesh.faces))
        for own in face_points(self.mesh, self.outer, 2):  # pairs of these run along each edge
            first, second = np.triu_indices(own.x.shape[1], 1)
            turns, ways = (v[:, first] - v[:, second] for v in (own.normal, own.x))
            hollow = -(turns * ways).sum(axis=2) / (ways**2).sum(axis=2)
            is_joint = self.mesh.faces.cells[own.faces, 1:] >= 0  # one of its sides is hollow
            by_face[own.faces] = np.where(is_joint, np.abs(hollow), hollow).max(axis=1, initial=0)
        return np.concatenate([by_face[block.faces].max(axis=1) for block in self.mesh.blocks])

    def cells_at(self, is_chosen: Bools) -> Bools:
        """(cells,): whether each has one of the chosen vertices."""
        return np.concatenate([is_chosen[b.corners].any(axis=1) for b in self.mesh.blocks])

    def xi(self, samples: Ints) -> Floats:
        """(samples, dim): their reference coordinates."""
        xi, cells = np.empty((len(samples), self.mesh.dim)), self.cell[samples]
        for block, own in self.by_block(cells):
            points = lattice(block.cell, self.n).rule.points[0]
            xi[own] = points[samples[own] - self.start[cells[own]]]
        return xi

    def interpolated(self, values: Floats, cells: Ints, xi: Floats) -> Floats:
        """(p, q, m) from `values` (sites, m), at the points xi (p, q, dim) of p cells."""
        found = np.empty((*xi.shape[:2], values.shape[1]))
        for block, own in self.by_block(cells):
            element = lattice(block.cell, self.n).element
            table = np.asarray(element.tabulate(0, xi[own].reshape(-1, self.mesh.dim)))
            table = table.reshape(len(own), xi.shape[1], -1)
            nodes = self.site[self.start[cells[own], None] + np.arange(element.dim)]
            if xi.shape[1] > 1:
                found[own] = table @ values[nodes]
            else:  # gathering the values would cost far more than the product
                rows = table.ravel(), nodes.ravel(), element.dim * np.arange(len(own) + 1)
                found[own, 0] = csr_array(rows, shape=(len(own), len(values))) @ values
        return found

    def by_block(self, cells: Ints) -> Iterator[tuple[CellBlock, Ints]]:
        for block in self.mesh.blocks:
            own = np.flatnonzero((cells >= block.first) & (cells < block.first + len(block.nodes)))
            if len(own):
                yield block, own


def sites_of(mesh: Mesh, materials: Ints, n: int, axis: Axis | None = None) -> Sites:
    """Cells share a site if they share its vertices and their material, so cracks stay open."""
    codes = np.random.default_rng(0).integers(2**63, size=len(mesh.points) + 1, dtype=np.uint64)
    keys, x, links, counts = [], [], [], [0]
    for block in mesh.blocks:
        own = lattice(block.cell, n)
        steps = np.rint(1e6 * np.pi * np.abs(own.weights)).astype(np.uint64)
        material = codes[-1:] * materials[block.indices, None].astype(np.uint64)
        keys.append((codes[block.corners] @ steps.T + material).ravel())
        x.append(Mapping(block.cell, mesh.points[block.nodes], own.rule).x.reshape(-1, mesh.dim))
        first = sum(counts) + len(steps) * np.arange(len(block.nodes))
        links.append((first[:, None, None] + own.links).reshape(-1, 2))
        counts += [len(steps)] * len(block.nodes)
    _, example, site = np.unique(np.concatenate(keys), return_index=True, return_inverse=True)

    # On the surface, cells that reach it only by an edge or a vertex are far less accurate.
    sides = np.append(materials, -1)[mesh.faces.cells]
    is_outer_face = sides[:, 0] != sides[:, 1]
    is_outer = _on_faces(mesh, n, is_outer_face)
    counted = is_outer | (np.bincount(site, is_outer) == 0)[site]
    return Sites(
        mesh,
        n,
        np.cumsum(counts),
        np.repeat(np.arange(mesh.n_cells), counts[1:]),
        site,
        counted / np.bincount(site, counted)[site],
        np.concatenate(x)[example],
        np.concatenate(links),
        np.flatnonzero(is_outer_face),
        axis,
    )


def _on_faces(mesh: Mesh, n: int, faces: Bools) -> Bools:
    parts = []
    for block in mesh.blocks:
        weights = lattice(block.cell, n).weights
        holds = np.array([weights[:, list(f)].sum(axis=1) > 1 - 1e-9 for f in block.cell.faces])
        parts.append((faces[block.faces] @ holds).ravel())
    return np.concatenate(parts)
