"""The last resort for tangled simplices: curve them less. It ends at Gmsh's straight cells.

A cell's map is a sum of smooth terms, each of which belongs to a vertex, an edge, a face or the
inside, and vanishes on the faces that lack it. So a term can shrink in all cells that share it,
and no other cell changes.
"""

from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.cad.untangle import FAIR, quality_of, straight_jacobians
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import complete_order, corner_weights, reference_nodes

_KEPT = np.array([1, 0.97, 0.9, 0.8, 0.65, 0.45, 0.2, 0])  # of a term, step by step


def eased(
    cell: CellType, points: Floats, nodes: Ints, quality: Floats, given: Floats
) -> tuple[Floats, Floats]:
    """The new points and quality. Only cells that are flat even when straight stay poor.

    given: the points as Gmsh placed them, to which vertices that were moved go back last.
    """
    terms, n, last = _terms(cell, complete_order(cell, nodes.shape[1])), cell.n_corners, len(_KEPT)
    signs = straight_jacobians(cell, given[nodes])
    new, quality, steps = points.copy(), quality.copy(), np.zeros(len(points), dtype=np.int64)
    while True:
        own = nodes[quality <= FAIR]
        is_straight = (steps[own[:, n:]] == last - 1).all(axis=1)
        chosen = np.union1d(own[:, n:], own[is_straight, :n])
        if not len(chosen := chosen[steps[chosen] < last - 1]):
            return new, quality
        steps[chosen] += 1
        rows = np.flatnonzero(np.isin(nodes, chosen).any(axis=1))
        patch = nodes[rows]
        amounts = np.linalg.inv(terms) @ (points[patch] - points[patch[:, :1]])
        amounts[:, :n] = points[patch[:, :n]] - given[patch[:, :n]]
        new[patch] = points[patch] - terms @ ((1 - _KEPT[steps[patch], None]) * amounts)
        quality[rows] = quality_of(cell, new[patch], signs[rows])


def misses(facet: CellType, facets: Ints, given: Floats, points: Floats) -> Floats:
    """(points,): how far each node of the surface's `facets` has moved off that surface."""
    moves, found = points - given, np.zeros(len(points))
    facets = facets[moves[facets].any(axis=(1, 2))]
    order = complete_order(facet, facets.shape[1])
    slopes = Basis(facet, order, "nodal").tabulate(reference_nodes(facet, order))[1]
    tangents = np.einsum("pan,fnx->fpax", slopes, given[facets])
    normals = np.linalg.svd(tangents).Vh[..., -1, :]
    across = np.abs((normals * moves[facets]).sum(axis=-1))
    widths = np.ptp(given[facets], axis=1).max(axis=1, keepdims=True)
    np.maximum.at(found, facets, np.where(across > 1e-8 * widths, across, 0))
    return found


@cache
def _terms(cell: CellType, order: int) -> Floats:
    """(nodes, terms), with a term for each node: Szabó and Babuška's kind of blending."""
    weights = corner_weights(cell, order)
    terms = []
    for powers in np.rint(order * weights).astype(int):
        own = weights[:, powers > 0]
        projected = own + (1 - own.sum(axis=1, keepdims=True)) / own.shape[1]
        terms.append((own * projected ** (powers[powers > 0] - 1)).prod(axis=1))
    return np.column_stack(terms)
