"""Find the cells that hold given points."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from hdg_elasticity.arrays import Floats, Ints
from hdg_elasticity.mesh.mapping import Mapping
from hdg_elasticity.mesh.mesh import CellBlock, Mesh
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule, off_apex, pull_inside

_CELLS_PER_PIECE = 2000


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


def locate(mesh: Mesh, x: Floats, slack: float) -> Hits:
    """All cells that hold each point x (p, dim), or would if they grew by the share `slack`."""
    tree = cKDTree(x)
    found = [
        _search(mesh, block, slice(start, start + _CELLS_PER_PIECE), tree, slack)
        for block in mesh.blocks
        for start in range(0, len(block.nodes), _CELLS_PER_PIECE)
    ]
    return Hits(*map(np.concatenate, zip(*found, strict=True)))


def nearest_only(hits: Hits, n_points: int) -> Hits:
    """Keep, for each point, the cells that really hold it, or else the closest."""
    least = np.full(n_points, np.inf)
    np.minimum.at(least, hits.points, hits.excess)
    return hits.where(np.flatnonzero(hits.excess <= least[hits.points] + 1e-7))


def _search(
    mesh: Mesh, block: CellBlock, rows: slice, tree: cKDTree, slack: float
) -> tuple[Ints, Ints, Floats, Floats]:
    nodes = mesh.points[block.nodes[rows]]
    centres = (nodes.min(axis=1) + nodes.max(axis=1)) / 2
    # A curved cell can bulge beyond its nodes.
    reach = np.ptp(nodes, axis=1) / 2 * (1 + 2 * slack + (0.3 if block.is_curved else 1e-9))
    near = tree.query_ball_point(centres, reach.max(axis=1), p=np.inf)
    cells = np.repeat(np.arange(len(near)), [len(points) for points in near])
    points = np.array([point for points in near for point in points], dtype=np.int64)
    offsets = tree.data[points] - centres[cells]
    in_box = (np.abs(offsets) <= reach[cells]).all(axis=1)
    cells, points = cells[in_box], points[in_box]

    xi, excess = _invert(block.cell, nodes[cells] - centres[cells, None], offsets[in_box], slack)
    keep = excess <= slack
    return points[keep], block.indices[rows][cells[keep]], xi[keep], excess[keep]


def _invert(cell: CellType, nodes: Floats, x: Floats, slack: float) -> tuple[Floats, Floats]:
    """Newton's method for x(ξ) = x, kept near the cell, where the map can be trusted."""
    xi = np.tile(cell.centre, (len(x), 1))
    target, active = xi.copy(), np.arange(len(x))
    for _ in range(40):
        if not len(active):
            break
        mapping = Mapping(cell, nodes[active], Rule(xi[active, None]))
        with np.errstate(all="ignore"):
            step = np.einsum("pji,pi->pj", mapping.inverse[:, 0], x[active] - mapping.x[:, 0])
        target[active] = xi[active] + np.nan_to_num(step, nan=0.0, posinf=0.0, neginf=0.0)
        moved = off_apex(cell, pull_inside(cell, target[active], 1 + slack))
        change = np.abs(moved - xi[active]).max(axis=1)
        xi[active] = moved
        is_far = cell.gauge(target[active]) > 1.2 + slack
        active = active[change > np.where(is_far, 1e-2, 1e-11)]
    excess = cell.gauge(target) - 1
    unsettled = active[np.abs(target - xi)[active].max(axis=1, initial=0) > 1e-3]
    excess[unsettled] = np.inf
    return xi, excess
