"""Read legacy VTK files.

meshio fails on binary integers in version 5.1, drops some cell types, and trusts a cell's type
over its count of nodes, which Gmsh makes differ.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import as_plain_bytes, excerpt
from hdg_elasticity.formats.vtk.cells import POLY_LINE, POLYGON, vtk_mesh
from hdg_elasticity.formats.vtk.legacy_stream import Stream
from hdg_elasticity.formats.vtk.structured import lattice_cells, lattice_points
from hdg_elasticity.mesh.building.raw import RawMesh

_HEADER = re.compile(rb"\s*#\s*vtk DataFile[^\n]*\n[^\n]*\n", re.IGNORECASE)
_LISTS = {"CELLS": 0, "VERTICES": 2, "LINES": POLY_LINE, "POLYGONS": POLYGON, "TRIANGLE_STRIPS": 6}
_COMPONENTS = {"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6}
_COMPONENTS |= {"GLOBAL_IDS": 1, "PEDIGREE_IDS": 1, "EDGE_FLAGS": 1}


def read(source: Source) -> RawMesh:
    data = as_plain_bytes(source.data)
    if not (header := _HEADER.match(data)):
        raise InputError(
            "this is not a legacy VTK file: it does not open with '# vtk DataFile'. If it is XML, "
            "call it .vtu"
        )
    stream, count, of_cells = Stream(data, header.end()), 0, False
    geometry: dict[str, Floats] = {}
    types, sizes, nodes = ([np.zeros(0, dtype=np.int64)] for _ in range(3))
    arrays: dict[str, NDArray[Any]] = {}
    of_points: dict[str, NDArray[Any]] = {}
    while (words := stream.words())[0]:
        keyword = words[0].upper()
        if keyword == "POINTS" or keyword[1:] == "_COORDINATES":
            length = int(words[1]) * (3 if keyword == "POINTS" else 1)
            geometry[keyword] = stream.array(length, words[2], keyword).astype(float)
        elif keyword in ("DIMENSIONS", "ORIGIN", "SPACING", "ASPECT_RATIO"):
            geometry[keyword] = np.array(words[1:], dtype=float)
        elif keyword in _LISTS:
            some_sizes, some_nodes = _cell_list(stream, words)
            sizes.append(some_sizes)
            nodes.append(some_nodes)
            types += [np.full(len(some_sizes), _LISTS[keyword])] * (keyword != "CELLS")
        elif keyword == "CELL_TYPES":
            types.append(stream.array(int(words[1]), "int", keyword))
        elif keyword in ("POINT_DATA", "CELL_DATA"):
            count, of_cells = int(words[1]), keyword == "CELL_DATA"
        elif keyword != "DATASET":
            (arrays if of_cells else of_points).update(_attributes(stream, words, count))
    ghosts = of_points.get("vtkGhostType")
    if "DIMENSIONS" in geometry:
        shape = geometry["DIMENSIONS"].astype(np.int64)
        source.require_room(int(geometry["DIMENSIONS"].prod()) * 24)
        return vtk_mesh(lattice_points(geometry, shape), *lattice_cells(shape), arrays, ghosts)
    if "POINTS" not in geometry:
        raise InputError("the file has no POINTS: it is truncated, or holds no mesh")
    offsets, points = np.cumsum(np.concatenate([[0], *sizes])), geometry["POINTS"].reshape(-1, 3)
    return vtk_mesh(points, np.concatenate(types), offsets, np.concatenate(nodes), arrays, ghosts)


def _cell_list(stream: Stream, words: list[str]) -> tuple[Ints, Ints]:
    """The size of each cell, and all their nodes."""
    keyword, count, length = words[0], int(words[1]), int(words[2])
    if stream.comes_next(b"OFFSETS"):
        offsets = stream.array(count, stream.words()[1], "OFFSETS").astype(np.int64)
        nodes = stream.array(length, stream.words()[1], "CONNECTIVITY")
        return np.diff(offsets), nodes.astype(np.int64)
    numbers = stream.array(length, "int", keyword).astype(np.int64)
    starts, start, listed = [], 0, numbers.tolist()  # each cell opens with its size
    while start < length and listed[start] >= 0:
        starts.append(start)
        start += 1 + listed[start]
    if (start, len(starts)) != (length, count):
        raise InputError(f"{keyword} do not match their counts: the file is damaged")
    return numbers[starts], np.delete(numbers, starts)


def _attributes(stream: Stream, words: list[str], count: int) -> Iterator[tuple[str, NDArray[Any]]]:
    keyword, colour = words[0].upper(), "unsigned_char" if stream.is_binary else "float"
    if keyword == "FIELD":
        for _ in range(int(words[2])):
            name, *shape = stream.words()
            if name != "NULL_ARRAY":
                width, length = int(shape[0]), int(shape[1])
                values = stream.array(width * length, shape[2], name).reshape(length, width)
                yield from [(name, values)] * (length == count)
    elif keyword == "SCALARS":
        width = int(words[3]) if len(words) > 3 else 1
        if stream.comes_next(b"LOOKUP_TABLE"):
            stream.words()
        yield words[1], stream.array(width * count, words[2], words[1]).reshape(count, width)
    elif keyword in _COMPONENTS:
        stream.array(_COMPONENTS[keyword] * count, words[2], words[1])
    elif keyword == "TEXTURE_COORDINATES":
        stream.array(int(words[2]) * count, words[3], words[1])
    elif keyword in ("COLOR_SCALARS", "LOOKUP_TABLE"):
        length = int(words[2]) * (count if keyword == "COLOR_SCALARS" else 4)
        values = stream.array(length, colour, words[1])
        if length == count and keyword == "COLOR_SCALARS":  # how VTK writes any scalar bytes
            yield words[1], values if stream.is_binary else np.rint(255 * values).astype(np.int64)
    else:
        raise InputError(
            f"{excerpt(words[0])} stands where a VTK keyword belongs: check the counts"
        )
