"""A lattice on every cell. A *sample* is one of its points as one cell sees it."""

from dataclasses import dataclass
from functools import cache, cached_property

import basix
import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import CellBlock, Mesh
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import PYRAMID, CellType
from hdg_elasticity.reference.rules import Rule, off_apex

_HALVINGS = 7


@dataclass(frozen=True)
class Lattice:
    element: basix.finite_element.FiniteElement  # interpolates between the points
    rule: Rule
    weights: Floats  # (points, corners): of the corners in each point
    links: Ints  # (pairs, 2): neighbours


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
    return Lattice(element, rule, weights, np.argwhere(np.triu(is_near | is_near.T)))


@dataclass(frozen=True)
class Sites:
    mesh: Mesh
    n: int  # steps along an edge
    start: Ints  # (cells + 1,): the first sample of each cell
    cell: Ints  # (samples,)
    site: Ints  # (samples,)
    share: Floats  # (samples,): in the mean at its site
    x: Floats  # (sites, dim)
    links: Ints  # (pairs, 2) of sites

    def mean(self, values: Floats) -> Floats:
        """(sites, ...) from (samples, ...)"""
        if values.ndim > 1:
            return np.column_stack([self.mean(column) for column in values.T])
        return np.asarray(np.bincount(self.site, self.share * values), dtype=float)

    def any(self, chosen: Bools) -> Bools:
        """(sites,) from (samples,)"""
        return np.bincount(self.site, chosen) > 0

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

    def close_in(self, stress: Floats, chosen: Ints) -> tuple[Floats, Floats]:
        """The largest von Mises stress near each chosen site, and its place, by interpolation."""
        values, places = von_mises(stress[chosen]), self.x[chosen]
        slot = np.full(len(self.x), -1)
        slot[chosen] = np.arange(len(chosen))
        samples = np.flatnonzero((slot[self.site] >= 0) & (self.share > 0))
        for block in self.mesh.blocks:
            own = samples[np.isin(self.cell[samples], block.indices)]
            if len(own):
                found, x = self._climb(block, stress, own)
                for sample in np.argsort(found):
                    if found[sample] > values[index := slot[self.site[own[sample]]]]:
                        values[index], places[index] = found[sample], x[sample]
        return values, places

    def _climb(self, block: CellBlock, stress: Floats, samples: Ints) -> tuple[Floats, Floats]:
        """Shrink a lattice about the best point so far, again and again."""
        own, cells, rows = lattice(block.cell, self.n), self.cell[samples], np.arange(len(samples))
        points, trials = own.rule.points[0], lattice(block.cell, 3).rule.points[0]
        nodal = stress[self.site[self.start[cells, None] + np.arange(len(points))]]
        best = points[samples - self.start[cells]][:, None]
        for scale in 1.5 / self.n * 0.6 ** np.arange(_HALVINGS):
            xi = np.concatenate([best, best + scale * (trials - best)], axis=1)
            table = np.asarray(own.element.tabulate(0, xi.reshape(-1, block.cell.dim)))
            values = von_mises(table.reshape(*xi.shape[:2], -1) @ nodal)
            best = xi[rows, values.argmax(axis=1)][:, None]
        nodes = self.mesh.points[block.nodes[cells - block.first]]
        return values.max(axis=1), Mapping(block.cell, nodes, Rule(best)).x[:, 0]


def sites_of(mesh: Mesh, materials: Ints, n: int) -> Sites:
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
    is_outer = _on_faces(mesh, n, sides[:, 0] != sides[:, 1])
    counted = is_outer | (np.bincount(site, is_outer) == 0)[site]
    return Sites(
        mesh,
        n,
        np.cumsum(counts),
        np.repeat(np.arange(mesh.n_cells), counts[1:]),
        site,
        counted / np.bincount(site, counted)[site],
        np.concatenate(x)[example],
        site[np.concatenate(links)],
    )


def _on_faces(mesh: Mesh, n: int, faces: Bools) -> Bools:
    parts = []
    for block in mesh.blocks:
        weights = lattice(block.cell, n).weights
        holds = np.array([weights[:, list(f)].sum(axis=1) > 1 - 1e-9 for f in block.cell.faces])
        parts.append((faces[block.faces] @ holds).ravel())
    return np.concatenate(parts)
