"""Read VTK's XML files of unstructured grids.

meshio keeps only the last piece, drops voxels, and refuses the version of the format that VTK
writes for Lagrange hexahedra.
"""

import re
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.cell_arrays import GHOSTS, may_group
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.vtk.cells import DEGREES, vtk_mesh
from hdg_elasticity.formats.vtk.vtu_arrays import VtuFile
from hdg_elasticity.mesh.building.raw import RawMesh


def read(source: Source) -> RawMesh:
    file = VtuFile(source)
    if (kind := file.root.get("type")) != "UnstructuredGrid":
        raise InputError(
            f"this VTK file holds a {kind}: save it as an unstructured grid (in ParaView, after "
            "the filter Merge Blocks)"
        )
    pieces = [p for p in file.root.iterfind("*/Piece") if int(p.attrib["NumberOfCells"])]
    points = [np.zeros((0, 3))]
    types, sizes, nodes = ([np.zeros(0, dtype=np.int64)] for _ in range(3))
    arrays: list[dict[str, NDArray[Any]]] = []
    point_ghosts = [np.zeros(0)]

    def required(piece: Element, path: str) -> NDArray[Any]:
        if (element := piece.find(path)) is None:
            raise InputError(f"the file is damaged: a piece lacks its {path}")
        return file.array(element)

    for piece in pieces:
        x = required(piece, "Points/DataArray").reshape(int(piece.attrib["NumberOfPoints"]), -1)
        own, ends, kinds = (
            required(piece, f"Cells/DataArray[@Name='{name}']").astype(np.int64)
            for name in ("connectivity", "offsets", "types")
        )
        nodes.append(own + sum(map(len, points)))
        points.append(np.pad(x.astype(float), ((0, 0), (0, 3 - x.shape[1]))))
        sizes.append(np.diff(ends, prepend=0))
        types.append(kinds)
        arrays.append(_cell_arrays(file, piece))
        marks = piece.find("PointData/DataArray[@Name='vtkGhostType']")
        point_ghosts.append(np.zeros(len(x)) if marks is None else file.array(marks))
    for name in {name for found in arrays for name in found} & GHOSTS.keys():
        for found, kinds in zip(arrays, types[1:], strict=True):
            found.setdefault(name, np.zeros(len(kinds)))
    shared = [name for found in arrays[:1] for name in found if all(name in a for a in arrays)]
    ghosts = np.concatenate(point_ghosts)
    return vtk_mesh(
        np.concatenate(points),
        np.concatenate(types),
        np.cumsum(np.concatenate([[0], *sizes])),
        np.concatenate(nodes),
        {name: np.concatenate([found[name] for found in arrays]) for name in shared},
        ghosts if ghosts.any() else None,
    )


def _cell_arrays(file: VtuFile, piece: Element) -> dict[str, NDArray[Any]]:
    """Those that bear on the mesh. Results are not even decoded."""
    arrays = {}
    for data in piece.iterfind("CellData"):
        for element in data.iterfind("DataArray"):
            name, kind = element.get("Name", ""), element.attrib["type"]
            is_scalar = (element.get("NumberOfComponents") or "1") == "1"
            is_wanted = name in GHOSTS or may_group(name, "Int" in kind)
            if name == data.get(DEGREES):
                arrays[DEGREES] = file.array(element).reshape(-1, 3)
            elif is_scalar and is_wanted and re.match("U?Int|Float", kind):
                arrays[name] = file.array(element)
    return arrays
