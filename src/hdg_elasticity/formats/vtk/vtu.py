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
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.vtk.cells import vtk_mesh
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
    arrays: dict[str, list[NDArray[Any]]] = {}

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
        for element in piece.iterfind("CellData/DataArray"):
            is_scalar = (element.get("NumberOfComponents") or "1") == "1"
            if is_scalar and re.match("U?Int|Float", element.attrib["type"]):
                arrays.setdefault(element.get("Name", ""), []).append(file.array(element))
    return vtk_mesh(
        np.concatenate(points),
        np.concatenate(types),
        np.cumsum(np.concatenate([[0], *sizes])),
        np.concatenate(nodes),
        {name: np.concatenate(some) for name, some in arrays.items() if len(some) == len(pieces)},
    )
