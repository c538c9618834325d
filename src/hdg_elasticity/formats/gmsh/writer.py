"""Write a first-order mesh for Gmsh, with its boundary groups."""

import os

import meshio
import numpy as np

from hdg_elasticity.formats.via_meshio.names import CELLS
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.rules import centre_rule
from hdg_elasticity.runtime.atomic import atomic_path

_NAMES = {cell: name for name, cell in CELLS.items()}


def write_msh(path: str | os.PathLike[str], mesh: Mesh) -> None:
    """Format 2.2, with positive cells that all belong to the group "body"."""
    cells, tags, names = [], [], {"body": [1, mesh.dim]}
    for block in mesh.blocks:
        cell, corners = block.cell, block.corners
        is_mirrored = Mapping(cell, mesh.points[corners], centre_rule(cell)).det < 0
        mirrored = corners[:, cell.mirror[: cell.n_corners]]
        cells.append((_NAMES[cell], np.where(is_mirrored, mirrored, corners)))
        tags.append(np.full(len(corners), 1))

    for tag, (name, faces) in enumerate(mesh.face_groups.members.items(), start=2):
        names[name] = [tag, mesh.dim - 1]
        for block in mesh.blocks:
            is_owner = mesh.faces.is_owner(block.indices, block.faces)
            chosen = np.isin(block.faces, faces) & is_owner
            for local in np.flatnonzero(chosen.any(axis=0)):
                corners = block.corners[chosen[:, local]][:, block.cell.faces[local]]
                cells.append((_NAMES[block.cell.face_types[local]], corners))
                tags.append(np.full(len(corners), tag))

    points = np.pad(mesh.points, ((0, 0), (0, 3 - mesh.dim)))
    data = {"gmsh:physical": tags, "gmsh:geometrical": tags}
    with atomic_path(path) as scratch:
        meshio.Mesh(points, cells, cell_data=data, field_data=names).write(
            scratch, file_format="gmsh22", binary=False
        )
