"""The geometry that a given degree can use."""

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.mesh.checking.cells import jacobian_signs
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.lowering import lowered
from hdg_elasticity.mesh.mesh import Mesh


def usable_mesh(mesh: Mesh, degree: int) -> Mesh:
    """On a map of higher order than the degree, the spaces lack even the rigid rotations."""
    order = max(degree, 1)
    if mesh.order <= order:
        return mesh
    used = (
        "only the corners of curved cells are used"
        if order == 1
        else f"the geometry is lowered from order {mesh.order} to {degree}"
    )
    simpler = lowered(mesh, order)
    tangled = np.flatnonzero(jacobian_signs(simpler) != jacobian_signs(mesh))
    if len(tangled):
        raise InputError(
            f"at degree {degree} {used}, which tangles {len(tangled)} cell(s), such as the one at "
            f"{place(mesh.cell_centres[tangled[0]])}: use degree {mesh.order}"
        )
    message = f"at degree {degree} {used}; degree {mesh.order} follows the curves"
    note("geometry-lowered", message)
    return simpler
