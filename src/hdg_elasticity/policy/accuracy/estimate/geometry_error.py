"""What the difference between the mesh and the true part does to the stress at its surface."""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.lowering import lowered
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.policy.accuracy.constants import OF_TILT
from hdg_elasticity.policy.accuracy.singular.wedges import tilts_of_misses


def geometry_errors(mesh: Mesh) -> Floats:
    """(cells,): as shares of the stress. Every degree solves on this one geometry."""
    errors, faces = np.zeros(mesh.n_cells), mesh.faces.boundary
    faces = faces[mesh.cell_orders[mesh.faces.cells[faces, 0]] > 1]
    both = (
        face_points(own, faces, 2 * mesh.order) for own in (mesh, lowered(mesh, mesh.order - 1))
    )
    for ours, coarser in zip(*both, strict=True):
        tilts = np.linalg.norm(ours.normal - coarser.normal, axis=2).max(axis=1)
        np.maximum.at(errors, mesh.faces.cells[ours.faces, 0], OF_TILT * tilts)
    return np.minimum(errors + 2 * tilts_of_misses(mesh), 1)
