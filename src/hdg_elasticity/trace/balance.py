"""Make the reactions balance the loads, however early the iteration was stopped.

Their sum is the work of the residual on the translations T of all that may move. So the best
multiple of T is added, which can only lower the error in energy.
"""

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.problem.boundaries import OWN
from hdg_elasticity.trace.numbering import unknowns_of_rows
from hdg_elasticity.trace.system import TraceSystem


def balanced(system: TraceSystem, free: Floats) -> Floats:
    if any((cells.batch.held & OWN).any() for cells in system.cells):
        return free  # `mobility` does not describe such faces
    numbering, d = system.numbering, system.mesh.dim
    # Each face's first function is constant: 1 on a line or square, and √2 on a triangle.
    constants = numbering.starts[:, None] + np.arange(d)
    unit = np.where(system.mesh.faces.n_corners == 3, np.sqrt(0.5), 1.0)
    translations = unit[:, None, None] * system.mobility  # (faces, d, d)
    is_supported = (system.mobility != np.eye(d)).any(axis=(1, 2))

    _drop_held_motion(system, np.flatnonzero(is_supported), free)
    work = np.einsum("fij,fj->i", translations, system.right_side[constants])
    stiffness = np.zeros((d, d))
    for cells in system.cells:  # K̂ T vanishes away from the supports
        classes, members = np.nonzero(is_supported[cells.batch.faces].any(axis=2))
        if not len(classes):
            continue
        local = np.zeros((len(classes), d, cells.size))
        for faces, span in zip(cells.batch.faces[classes, members].T, cells.spans, strict=True):
            local[:, :, span.start : span.start + d] = translations[faces]
        forces = cells.forces(local, classes)
        own = free[unknowns_of_rows(cells.rows[classes, members], numbering.width)]
        work -= np.einsum("cit,ct->i", forces, own)
        stiffness += np.einsum("cit,cjt->ij", forces, local)
    free[constants] += np.linalg.lstsq(stiffness, work)[0] @ translations
    return free


def _drop_held_motion(system: TraceSystem, faces: Ints, free: Floats) -> None:
    """Where a face is held in some directions only, the iteration leaves its error there too."""
    starts, sizes = system.numbering.starts[faces], system.numbering.sizes[faces]
    for size in set(sizes.tolist()):
        own = sizes == size
        unknowns = starts[own, None, None] + np.arange(size).reshape(-1, system.mesh.dim)
        free[unknowns] = free[unknowns] @ system.mobility[faces[own]]
