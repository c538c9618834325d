"""Bend inner edges and move inner vertices until no curved simplex is folded or nearly so.

The correction is quadratic on each cell. So it is as smooth as can be, and the same at each order
to which the geometry may be lowered; all of those orders are made valid at once.
"""

from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.checking.cells import sample_points
from hdg_elasticity.mesh.geometry.curved import is_straight, resampling
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.geometry.precision import UNROUNDED
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import complete_order, reference_nodes
from hdg_elasticity.reference.rules import Rule, pull_inside

# A cell's quality is its least Jacobian over its mean one: 1 if straight, and negative if folded.
FAIR, _POOR, _AIM = 0.02, 0.3, 0.5
_CUSP, _AIM_AT_CUSP = 0.05, 0.15
_STIFFNESS = 0.15  # against moves of the size of a cell


def untangled(
    cell: CellType, points: Floats, nodes: Ints, is_pinned: Bools, across: Floats, creases: Ints
) -> tuple[Floats, Floats]:
    """The new points, and the quality of each cell. is_pinned, across: as in `Meshed`.

    creases: the nodes on the model's corners and, in 3D, its edges.
    """
    order, signs = complete_order(cell, nodes.shape[1]), straight_jacobians(cell, points[nodes])
    points, quality = points.copy(), quality_of(cell, points[nodes], signs)
    if order == 1:
        return points, quality
    # One node is the handle of each vertex and edge. Cells run along an edge in either direction.
    corners, edges = (
        nodes[:, : cell.n_corners],
        cell.n_corners + (order - 1) * np.arange(len(cell.edges)),
    )
    handles = np.hstack([corners, np.minimum(nodes[:, edges], nodes[:, edges + order - 2])])

    def improve(moving: Ints, aim: float) -> None:
        if not len(moving := np.unique(moving)):
            return
        is_moving = np.isin(handles, moving)
        patch = np.flatnonzero(is_moving.any(axis=1))
        slots = np.where(is_moving[patch], np.searchsorted(moving, handles[patch]), -1)
        spread, axes = np.linalg.eigh(across[moving])
        freedom = (axes * (spread < 1e-9)[:, None]) @ axes.mT
        moves = _best_moves(cell, points[nodes[patch]], signs[patch], slots, freedom, aim)
        points[nodes[patch]] += _spread(cell, order) @ moves
        quality[patch] = quality_of(cell, points[nodes[patch]], signs[patch])

    own = handles[quality < _POOR]
    improve(own[~is_pinned[own]], _AIM)
    near = handles[np.isin(corners, corners[quality < -_CUSP]).any(axis=1)]
    improve(near[~is_pinned[near]], _AIM)
    # Where two faces of the part meet at no angle, the Jacobian vanishes: blunt that a little.
    is_cusp = (np.abs(quality) < _CUSP) & np.isin(corners, creases).any(axis=1)
    improve(handles[is_cusp, cell.n_corners :], _AIM_AT_CUSP)
    return points, quality


def _best_moves(
    cell: CellType, x: Floats, signs: Floats, slots: Ints, freedom: Floats, aim: float
) -> Floats:
    """(cells, handles, dim). slots (cells, handles): which unknown each is, or −1 if fixed."""
    from scipy.optimize import minimize

    dim, order = cell.dim, complete_order(cell, x.shape[1])
    slopes = _slopes(cell, order)
    of_moves, start = slopes @ _spread(cell, order), _tangents(slopes, x - x[:, :1])
    widths = diameters(x[:, : cell.n_corners])
    volumes = np.abs(_determinants(start)).mean(axis=0)
    scale = np.sign(signs) / volumes / aim
    reach = np.full(len(freedom) + 1, np.inf)  # the unit of each unknown
    np.minimum.at(reach, slots, (volumes / widths ** (dim - 1))[:, None])
    to_move = freedom * reach[:-1, None, None]

    def moves_of(unknowns: Floats) -> Floats:
        moves = np.einsum("nij,nj->ni", to_move, unknowns.reshape(-1, dim))
        return np.vstack([moves, np.zeros(dim)])[slots]

    def cost(unknowns: Floats) -> tuple[float, Floats]:
        tangents = _tangents(of_moves, moves_of(unknowns))
        tangents += start
        lack = 1 - _determinants(tangents) * scale
        samples, cells = np.nonzero(lack > 0)  # few of them
        lack, pull = lack[samples, cells], np.zeros_like(tangents)
        cofactors = _cofactors(tangents[..., samples, cells])
        pull[..., samples, cells] = -3 * lack**2 * scale[cells] * cofactors
        forces = np.zeros((len(freedom) + 1, dim))
        np.add.at(forces, slots, (of_moves.mT[:, None] @ pull).sum(axis=0).T)
        gradient = np.einsum("nij,ni->nj", to_move, forces[:-1]).ravel()
        value = np.sum(lack**3) + _STIFFNESS * unknowns @ unknowns
        return value, gradient + 2 * _STIFFNESS * unknowns

    options = {"maxiter": 30, "ftol": 1e-3}
    best = minimize(
        cost, np.zeros(len(freedom) * dim), jac=True, method="L-BFGS-B", options=options
    )
    return moves_of(best.x)


def quality_of(cell: CellType, x: Floats, signs: Floats) -> Floats:
    """(cells,), of the nodes x. signs: of the Jacobians of Gmsh's straight cells."""
    order, quality = complete_order(cell, x.shape[1]), np.ones(len(x))
    curved = np.flatnonzero(~is_straight(cell, order, x, UNROUNDED))
    for is_dense in (False, True):  # few cells need the closer look
        slopes = _slopes(cell, order, is_dense)
        for rows in np.array_split(curved, 1 + len(curved) // 200) if len(curved) else []:
            det = _determinants(_tangents(slopes, x[rows] - x[rows, :1])) * np.sign(signs[rows])
            quality[rows] = np.minimum(quality[rows], det.min(axis=0) / np.abs(det).mean(axis=0))
        curved = curved[(quality[curved] > 0) & (quality[curved] < _AIM)]
    corners = x[:, : cell.n_corners]
    return np.where(
        fullness(cell, corners) * np.sign(signs) < 1e-10, np.minimum(quality, 0), quality
    )


def fullness(cell: CellType, corners: Floats) -> Floats:
    """(cells,): the Jacobian of each straight cell, over that of a square or cube as wide."""
    return straight_jacobians(cell, corners) / diameters(corners) ** cell.dim


def straight_jacobians(cell: CellType, x: Floats) -> Floats:
    return _determinants(np.moveaxis(x[:, 1 : cell.n_corners] - x[:, :1], 0, -1))


def _tangents(slopes: Floats, x: Floats) -> Floats:
    """(dim, dim, samples, cells), of nodes (cells, nodes, dim). Each entry is one long array."""
    return slopes[:, None] @ np.ascontiguousarray(x.T)


def _cofactor(matrices: Floats, row: int, column: int) -> Floats:
    """Of matrices (dim, dim, ...)."""
    if len(matrices) == 2:
        return np.asarray((-1) ** (row + column) * matrices[1 - row, 1 - column])
    a, b, i, j = row - 2, row - 1, column - 2, column - 1
    return np.asarray(matrices[a, i] * matrices[b, j] - matrices[a, j] * matrices[b, i])


def _cofactors(matrices: Floats) -> Floats:
    axes = range(len(matrices))
    return np.array([[_cofactor(matrices, row, column) for column in axes] for row in axes])


def _determinants(matrices: Floats) -> Floats:
    return np.asarray(sum(own * _cofactor(matrices, 0, i) for i, own in enumerate(matrices[0])))


@cache
def _spread(cell: CellType, order: int) -> Floats:
    """(nodes, handles): a vertex moves its cells linearly, and an edge bends them."""
    bends = resampling(cell, 2, order)[:, cell.n_corners :]
    return np.hstack([resampling(cell, 1, order), bends])


@cache
def _slopes(cell: CellType, order: int, is_dense: bool = False) -> Floats:
    """(dim, samples, nodes): the tangents of the map, and of those of up to two orders less."""
    parts = []
    for lower in range(max(min(2, order), order - 2), order + 1):
        rule = Rule(pull_inside(cell, reference_nodes(cell, min(lower + 1, 4)), 0.999)[None])
        rule = sample_points(cell, lower) if is_dense else rule
        slopes = rule.table(Basis(cell, lower, "nodal"))[1][0]
        parts.append(slopes if lower == order else slopes @ resampling(cell, order, lower))
    return np.ascontiguousarray(np.concatenate(parts).swapaxes(0, 1))
