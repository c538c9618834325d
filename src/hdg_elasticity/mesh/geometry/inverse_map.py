"""The reference coordinates ξ of points x, each in a given cell or near it."""

from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import complete_order, positions_of
from hdg_elasticity.reference.rules import Rule, centre_rule, off_apex, pull_inside, quadrature

_THIN = 5  # a cell's length over its thickness
_START = 0.9  # of the way from its centre to its boundary, at most


def invert(
    cell: CellType, nodes: Floats, rows: Ints, x: Floats, slack: float
) -> tuple[Floats, Floats]:
    """ξ and its excess, for each point x and the cell with `nodes[rows]`."""
    xi, excess = np.tile(cell.centre, (len(x), 1)), np.full(len(x), np.inf)
    if not len(x):
        return xi, excess
    # The map differs from its tangent at the centre by little more than it does at the nodes.
    used, rows = np.unique(rows, return_inverse=True)
    nodes = nodes[used]
    tangent = Mapping(cell, nodes, centre_rule(cell))
    inverse = tangent.inverse[:, 0].swapaxes(1, 2)
    guess = cell.centre + ((x - tangent.x[rows, 0])[:, None] @ inverse[rows])[:, 0]
    if nodes.shape[1] == cell.dim + 1:
        return pull_inside(cell, guess, 1 + slack), cell.gauge(guess) - 1
    misfit = cell.centre + (nodes - tangent.x) @ inverse - positions_of(cell, nodes.shape[1])
    at_nodes = cell.gauge(cell.centre + np.concatenate([misfit, -misfit], axis=1)).max(axis=1)
    margin = _overshoot(cell, nodes.shape[1], slack) * at_nodes
    near = np.flatnonzero(cell.gauge(guess) <= 1 + slack + margin[rows] + 1e-9)
    xi[near], excess[near] = _newton(cell, nodes[rows[near]], x[near], slack)
    return xi, excess


@cache
def _overshoot(cell: CellType, n_nodes: int, slack: float) -> float:
    """How far a polynomial can exceed its largest value at a node, with room to spare."""
    points = np.concatenate([cell.vertices, quadrature(cell, 14).points[0]])
    grown = off_apex(cell, cell.centre + (1 + slack) * (points - cell.centre))
    shapes = Basis(cell, complete_order(cell, n_nodes), "nodal").tabulate(grown)[0]
    return 1.5 * float(np.abs(shapes).sum(axis=1).max())


def _newton(cell: CellType, nodes: Floats, x: Floats, slack: float) -> tuple[Floats, Floats]:
    """Solve x(ξ) = x, keeping near the cell, where the map can be trusted.

    Steps are damped by the residual (Levenberg and Marquardt). In a thin curved cell they then
    go along the cell first, where Newton's own would shoot out through its sides. They start
    beside the nearest node: at a node itself the map may be singular.
    """
    nearest = ((nodes - x[:, None]) ** 2).sum(axis=2).argmin(axis=1)
    xi = pull_inside(cell, positions_of(cell, nodes.shape[1])[nearest], _START)
    target, active, reach = xi.copy(), np.arange(len(x)), np.full(len(x), 1 + slack)
    for iteration in range(60):
        if not len(active):
            break
        mapping = Mapping(cell, nodes[active], Rule(xi[active, None]))
        residual = x[active] - mapping.x[:, 0]
        left, stretch, right = np.linalg.svd(mapping.tangents[:, 0])
        if iteration == 0:  # the way to a corner of a thin simplex leads out of it
            reach += stretch[:, 0] > _THIN * stretch[:, -1]
        stretch = np.maximum(stretch, 1e-14 * stretch[:, :1] + 1e-100)
        damped = stretch + (residual**2).sum(axis=1, keepdims=True) / 4 / stretch
        steps = np.einsum("pki,pi->pk", right, residual) / np.stack([stretch, damped])
        target[active], wanted = xi[active] + np.einsum("pjk,spk->spj", left, steps)
        moved = off_apex(cell, pull_inside(cell, wanted, reach[active]))
        change = np.abs(moved - xi[active]).max(axis=1)
        xi[active] = moved
        is_far = cell.gauge(wanted) > reach[active] + 0.2
        active = active[change > np.where(is_far, 1e-2, 1e-10)]
    excess = cell.gauge(target) - 1
    is_doubtful = np.isin(np.arange(len(x)), active) | (excess < 0)
    excess[is_doubtful & (np.abs(target - xi).max(axis=1) > 1e-3)] = np.inf
    return off_apex(cell, pull_inside(cell, xi, 1 + slack)), excess
