"""Groups that take only a part of a CAD face or solid."""

from collections.abc import Iterator

import numpy as np

from hdg_elasticity.base.notes import Note
from hdg_elasticity.problem.model import Model


def cut_groups(model: Model) -> Iterator[Note]:
    """A condition on the coordinates picks whole cells and faces, and those change by round."""
    mesh, advice = model.mesh, "so it changes with the mesh, and the error bars do not include that"
    for boundary in {own.name: own for own in model.boundaries}.values():
        cut = [
            n for n, own in mesh.face_groups.entities.items() if np.ptp(1 * boundary.covers[own])
        ]
        if cut:
            yield Note(
                "partial-face",
                f"the group '{boundary.name}' takes only a part of face {cut[0]}, {advice}. Split "
                "the face in the CAD model, or take it whole",
            )
    for number, cells in mesh.cell_groups.entities.items():
        if np.ptp(model.material_of_cell[cells]):
            text = f"a material takes only a part of solid {number}, {advice}. Split the solid"
            yield Note("partial-solid", text)
