"""The parts of a mesh that share no face, and the note that they, or a crack, deserve."""

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.notes import note
from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh

_REMEDY = (
    "If they belong together, add `Coherence;` to the Gmsh script, or merge the coincident nodes: "
    "`merge_nodes: true` in a case file, --merge-nodes for info and verify, merge_nodes=True in "
    "Python"
)


def parts_of(mesh: Mesh) -> tuple[int, Ints]:
    """The number of parts, and the part of each cell."""
    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    lowest = lowest_connected(mesh.n_cells, first, second)
    parts, part_of_cell = np.unique(lowest, return_inverse=True)
    return len(parts), part_of_cell


def note_loose_parts(mesh: Mesh) -> None:
    (n_parts, part_of_cell), pairs = parts_of(mesh), mesh.coincident_faces
    if len(pairs):
        at = mesh.face_centres(pairs[:1, 0])[0]
        parts = "is one part, but has" if n_parts == 1 else f"has {n_parts} separate parts and"
        message = (
            f"the mesh {parts} {len(pairs)} pair(s) of coincident faces that are not joined, such "
            f"as at {place(at)}. They act as a crack, and carry "
            f"no force. {_REMEDY}"
        )
    elif n_parts > 1:
        cells = np.flatnonzero(part_of_cell == np.bincount(part_of_cell).argmin())
        at = mesh.cell_centres[cells[0]]
        message = (
            f"the mesh has {n_parts} separate parts and no coincident faces, so no force passes "
            f"between them. The smallest has {len(cells)} cell(s), one at "
            f"{place(at)}. If they belong together, mesh them so that "
            "they share faces"
        )
    else:
        return
    note("coincident-faces" if len(pairs) else "separate-parts", message, at)
