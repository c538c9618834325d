"""One grid of an XDMF file: its points, cells, arrays and sets."""

from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.cell_arrays import groups_from_arrays, is_shown, may_group
from hdg_elasticity.formats.common.numbers import whole
from hdg_elasticity.formats.xdmf.items import XdmfFile, keyword
from hdg_elasticity.formats.xdmf.tags import Grid
from hdg_elasticity.formats.xdmf.topology import read_cells
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup


def read_shape(file: XdmfFile, grid: Element) -> tuple[Floats, list[RawBlock], list[Ints]]:
    """The points, the blocks, and which of the grid's cells each block holds."""
    geometry, topology = (file.children(grid, tag) for tag in ("Geometry", "Topology"))
    if len(geometry) != 1 or len(topology) != 1:
        raise InputError(f"the grid '{grid.get('Name', '')}' needs one Geometry and one Topology")
    points, shape = _points(file, geometry[0]), topology[0].attrib
    numbers = whole(file.arrays(topology[0])[0], "the topology")
    name = keyword(topology[0], "TopologyType", "Type")
    if "Order" in shape or (int(shape.get("BaseOffset", 0)) and name == "mixed"):
        raise InputError("a Topology with Order, or a mixed one with BaseOffset, is not supported")
    numbers = numbers - int(shape.get("BaseOffset", 0))
    cells = read_cells(name, numbers, int(shape.get("NodesPerElement", 0)), points)
    return points, [block for block, _ in cells], [held for _, held in cells]


def _cell_arrays(file: XdmfFile, grid: Element, n_cells: int) -> dict[str, NDArray[Any]]:
    """Those with a number for each cell. The mesh does without one that cannot be read."""
    arrays = {}
    for attribute in file.children(grid, "Attribute"):
        if keyword(attribute, "Center") != "cell":
            continue
        name = attribute.get("Name", "")
        try:
            values = file.arrays(attribute)[0]
            if values.size < n_cells:
                raise InputError(f"it has {values.size} values for {n_cells} cells")
            if values.size == len(values) >= n_cells or values.size == n_cells:
                arrays[name] = values.ravel()[:n_cells]
        except InputError as error:
            kinds = [keyword(item, "NumberType", "DataType") for item in attribute.iter("DataItem")]
            if may_group(name, is_integer=any("int" in kind for kind in kinds[:1])):
                note("left-out", f"the cell array '{name}' gives no groups: {error}")
    return arrays


def read_grid(file: XdmfFile, grid: Element) -> Grid:
    points, blocks, cells = read_shape(file, grid)
    n_cells = max((int(held.max(initial=-1)) + 1 for held in cells), default=0)
    arrays = _cell_arrays(file, grid, n_cells)
    shown = is_shown(arrays, n_cells)
    blocks = [replace(b, nodes=b.nodes[shown[held]]) for b, held in zip(blocks, cells, strict=True)]
    cells = [held[shown[held]] for held in cells]
    groups, source = groups_from_arrays(
        {name: [values[held] for held in cells] for name, values in arrays.items()}
    )
    node_sets = {}
    for entry in file.children(grid, "Set"):
        name, kind = entry.get("Name", "set"), keyword(entry, "SetType", "Type")
        members = whole(file.arrays(entry)[0], f"the set '{name}'").ravel()
        if kind == "node":
            node_sets[name] = np.intersect1d(members, np.arange(len(points)))
        elif kind == "cell":
            found = enumerate(np.flatnonzero(np.isin(held, members)) for held in cells)
            groups.append(RawGroup(name, parts=[part for part in found if len(part[1])]))
        else:
            note(
                "left-out",
                f"the set '{name}' is left out: only sets of nodes and of cells are read",
            )
    return Grid(grid.get("Name", "grid"), points, blocks, groups, node_sets, source)


def _points(file: XdmfFile, geometry: Element) -> Floats:
    kind = keyword(geometry, "GeometryType", "Type", default="XYZ").upper()
    if kind not in ("XYZ", "XY", "X_Y_Z", "X_Y"):
        raise InputError(f"the geometry {kind} is not supported: save an unstructured grid")
    arrays = [array.ravel().astype(float) for array in file.arrays(geometry)]
    points = np.column_stack(arrays) if "_" in kind else arrays[0].reshape(-1, len(kind))
    origin = np.array(geometry.get("Origin", "").split(), dtype=float)
    return points + origin if len(origin) else points
