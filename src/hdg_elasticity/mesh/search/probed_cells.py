"""The cells that a probe reads. Rounding the mesh must not change them."""

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits, locate
from hdg_elasticity.reference.rules import centre_rule

# Shares of a cell's half-width. The first allows for typed digits; the second for a point on
# the true boundary, which second-order cells only approximate.
SLACK_STRAIGHT, SLACK_CURVED = 2e-3, 3e-2
_NEVER_ROUNDING, _TIED = 0.1, 1e-7


def locate_probes(mesh: Mesh, x: Floats) -> Hits:
    slack = SLACK_CURVED if mesh.is_curved else SLACK_STRAIGHT
    if mesh.precision.at(mesh.points).max() < 1e-9 * mesh.length:
        return locate(mesh, x, slack)
    hits = locate(mesh, x, slack + _NEVER_ROUNDING)
    return hits.where(np.flatnonzero(hits.excess <= slack + _rounding(mesh, hits, x)))


def nearest_only(mesh: Mesh, hits: Hits, x: Floats, materials: Ints) -> Hits:
    """Keep, for each point, the cells that hold it, or else the closest.

    Those that miss it only by the rounding count too, but not across a crack or a change of
    material: a probe may have been put a hair to one side.
    """
    ranked = np.lexsort((hits.excess, hits.points))
    best = ranked[np.searchsorted(hits.points[ranked], hits.points)]
    is_alike = materials[hits.cells] == materials[hits.cells[best]]
    is_alike &= ~_is_at_crack(mesh)[hits.cells]
    margin = _TIED + is_alike * _rounding(mesh, hits, x)
    return hits.where(np.flatnonzero(hits.excess <= hits.excess[best] + margin))


def _rounding(mesh: Mesh, hits: Hits, x: Floats) -> Floats:
    """(hits,): how much rounding may have changed the excess."""
    sensitivity = np.zeros(mesh.n_cells)
    is_hit = np.bincount(hits.cells, minlength=mesh.n_cells) > 0
    for block in mesh.blocks:
        for rows, nodes in mesh.shapes(block, np.flatnonzero(is_hit[block.indices])):
            inverse = Mapping(block.cell, nodes - nodes[:, :1], centre_rule(block.cell)).inverse
            # The excess of a tetrahedron is 4 (ξ1 + ξ2 + ξ3 − 1), and both cells have moved.
            sensitivity[block.first + rows] = 8 * np.abs(inverse).sum(axis=(1, 2, 3))
    return np.minimum(sensitivity[hits.cells] * mesh.precision.at(x)[hits.points], _NEVER_ROUNDING)


def _is_at_crack(mesh: Mesh) -> Bools:
    lips = mesh.faces.corners[mesh.coincident_faces]
    return np.concatenate([np.isin(block.corners, lips).any(axis=1) for block in mesh.blocks])
