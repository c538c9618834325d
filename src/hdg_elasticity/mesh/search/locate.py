"""Find the cells that hold given points."""

from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.geometry.inverse_map import invert
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.point_tree import PointTree


@dataclass(frozen=True)
class Hits:
    """Pairs of a point and a cell. A point on a face, edge or vertex has several."""

    points: Ints
    cells: Ints
    xi: Floats  # reference coordinates
    excess: Floats  # how far outside: 0 on the cell's boundary, −1 at its centre

    def missing(self, n_points: int) -> Ints:
        """The points that no cell holds."""
        return np.setdiff1d(np.arange(n_points), self.points)

    def where(self, chosen: Ints) -> "Hits":
        return Hits(self.points[chosen], self.cells[chosen], self.xi[chosen], self.excess[chosen])


def locate(mesh: Mesh, x: Floats, slack: float, not_in: Ints | None = None) -> Hits:
    """All cells that hold each point x (p, dim), or would if they grew by the share `slack`.

    not_in: for each point, a cell to pass over.
    """
    tree, found = PointTree(x), []
    for block in mesh.blocks:
        for rows, nodes in mesh.shapes(block, np.arange(len(block.nodes))):
            points, near = _in_boxes(tree, nodes, slack, nodes.shape[1] > block.cell.n_corners)
            if not_in is not None:
                is_wanted = not_in[points] != block.first + rows[near]
                points, near = points[is_wanted], near[is_wanted]
            origins = nodes[:, 0].copy()
            nodes -= origins[:, None]
            xi, excess = invert(block.cell, nodes, near, x[points] - origins[near], slack)
            keep = excess <= slack
            found.append((points[keep], block.first + rows[near[keep]], xi[keep], excess[keep]))
    return Hits(*map(np.concatenate, zip(*found, strict=True)))


def carried_over(hits: Hits, mesh: Mesh, x: Floats) -> Hits:
    """The same points and cells, in a `mesh` whose geometry has been lowered.

    A point in a bulge that was cut off is reached from its own cell, by extrapolation. If the
    cell is too thin for that, the point keeps its reference coordinates.
    """
    xi = hits.xi.copy()
    for block in mesh.blocks:
        own = np.flatnonzero(np.isin(hits.cells, block.indices))
        nodes = mesh.points[block.nodes[hits.cells[own] - block.first]]
        offsets = x[hits.points[own]] - nodes[:, 0]
        found, excess = invert(block.cell, nodes - nodes[:, :1], np.arange(len(own)), offsets, 2.0)
        xi[own[excess <= 2]] = found[excess <= 2]
    return replace(hits, xi=xi)


def _in_boxes(tree: PointTree, nodes: Floats, slack: float, is_curved: bool) -> tuple[Ints, Ints]:
    """Pairs of a point of the tree, and a row of `nodes` whose box holds it."""
    by_node = np.ascontiguousarray(nodes.swapaxes(0, 1))
    low, high = by_node.min(axis=0), by_node.max(axis=0)
    # A curved cell can bulge beyond its nodes.
    growth = 1 + 2 * slack + (0.3 if is_curved else 1e-9)
    return tree.in_boxes((low + high) / 2, (high - low) / 2 * growth)
