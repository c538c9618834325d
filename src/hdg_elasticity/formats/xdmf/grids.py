"""Read XDMF files: one grid of cells, and any others that tag its cells or faces.

meshio refuses a file with a second grid, with sets, or with mixed second-order cells.
"""

from xml.etree.ElementTree import Element

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.cell_arrays import groups_from_arrays
from hdg_elasticity.formats.common.notes import note
from hdg_elasticity.formats.common.numbers import whole
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.xdmf.items import XdmfFile
from hdg_elasticity.formats.xdmf.tags import Grid, joined
from hdg_elasticity.formats.xdmf.topology import read_cells
from hdg_elasticity.mesh.building.raw import RawGroup, RawMesh


def read(source: Source) -> RawMesh:
    file = XdmfFile(source)
    elements = [grid for domain in file.root.iterfind("Domain") for grid in _uniform(file, domain)]
    if not elements:
        raise InputError("the file has no <Grid>")
    return joined([_grid(file, element) for element in elements])


def _uniform(file: XdmfFile, parent: Element, depth: int = 0) -> list[Element]:
    """The grids with cells. Of a series in time, the first."""
    grids = file.children(parent, "Grid")
    if depth > 5:
        raise InputError("the grids are nested more than 5 deep")
    if parent.get("CollectionType") == "Temporal":
        grids = grids[:1]
    if grids or parent.tag == "Domain":
        return [inner for grid in grids for inner in _uniform(file, grid, depth + 1)]
    return [parent]


def _grid(file: XdmfFile, grid: Element) -> Grid:
    geometry, topology = (file.children(grid, tag) for tag in ("Geometry", "Topology"))
    if len(geometry) != 1 or len(topology) != 1:
        raise InputError(f"the grid '{grid.get('Name', '')}' needs one Geometry and one Topology")
    points, shape = _points(file, geometry[0]), topology[0].attrib
    numbers = whole(file.arrays(topology[0])[0], "the topology")
    name = shape.get("TopologyType") or shape["Type"]
    if "Order" in shape or (int(shape.get("BaseOffset", 0)) and name.lower() == "mixed"):
        raise InputError("a Topology with Order, or a mixed one with BaseOffset, is not supported")
    numbers = numbers - int(shape.get("BaseOffset", 0))
    cells = read_cells(name, numbers, int(shape.get("NodesPerElement", 0)), points)

    arrays = {}
    for attribute in file.children(grid, "Attribute"):
        if attribute.get("Center") == "Cell":
            values = file.arrays(attribute)[0]
            arrays[attribute.get("Name", "")] = [values[held] for _, held in cells]
    groups, source = groups_from_arrays(arrays)
    node_sets = {}
    for entry in file.children(grid, "Set"):
        name, kind = entry.get("Name", "set"), entry.get("SetType") or entry.get("Type")
        members = whole(file.arrays(entry)[0], f"the set '{name}'").ravel()
        if kind == "Node":
            node_sets[name] = np.intersect1d(members, np.arange(len(points)))
        elif kind == "Cell":
            found = enumerate(np.flatnonzero(np.isin(held, members)) for _, held in cells)
            groups.append(RawGroup(name, parts=[part for part in found if len(part[1])]))
        else:
            note(f"the set '{name}' is left out: only sets of nodes and of cells are read")
    return Grid(
        grid.get("Name", "grid"), points, [block for block, _ in cells], groups, node_sets, source
    )


def _points(file: XdmfFile, geometry: Element) -> Floats:
    kind = (geometry.get("GeometryType") or geometry.get("Type") or "XYZ").upper()
    if kind not in ("XYZ", "XY", "X_Y_Z", "X_Y"):
        raise InputError(f"the geometry {kind} is not supported: save an unstructured grid")
    arrays = [array.ravel().astype(float) for array in file.arrays(geometry)]
    points = np.column_stack(arrays) if "_" in kind else arrays[0].reshape(-1, len(kind))
    origin = np.array(geometry.get("Origin", "").split(), dtype=float)
    return points + origin if len(origin) else points
