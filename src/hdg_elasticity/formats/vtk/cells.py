"""VTK's cells: a type for each, and one long list of their nodes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.arrays import Floats, Ints, label_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.cell_arrays import groups_from_arrays, is_shown
from hdg_elasticity.formats.common.node_orders import ordered_block
from hdg_elasticity.formats.vtk.lagrange import lagrange_readings
from hdg_elasticity.mesh.building.raw import RawBlock, RawMesh
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE

POLY_LINE, POLYGON, _PIXEL, _VOXEL, _FIRST_LAGRANGE = 4, 7, 8, 11, 68
_POINTS = (0, 1, 2)
_HIDDEN_POINT, _HIDDEN_CELL = 2, 32
DEGREES = "HigherOrderDegrees"  # the cell array of a Lagrange cell's degree along each axis
_CODES = {
    LINE: (3, 21, 35, 68),
    TRIANGLE: (5, 22, 69),
    QUAD: (_PIXEL, 9, 23, 28, 70),
    TET: (10, 24, 71),
    HEX: (_VOXEL, 12, 25, 29, 72),
    PRISM: (13, 26, 32, 73),
    PYRAMID: (14, 27),
}
_CELLS = {code: cell for cell, codes in _CODES.items() for code in codes}


def vtk_mesh(
    points: Floats,
    types: Ints,
    offsets: Ints,
    nodes: Ints,
    arrays: Mapping[str, NDArray[Any]],
    point_ghosts: NDArray[Any] | None,
) -> RawMesh:
    """Cell i has the nodes[offsets[i] : offsets[i + 1]]. point_ghosts: their vtkGhostType."""
    sizes = np.diff(offsets)
    lengths = {len(sizes), len(types), *map(len, arrays.values())}
    if len(lengths) > 1 or offsets[0] or offsets[-1] != len(nodes) or sizes.min(initial=0) < 0:
        raise InputError(
            "the arrays of the cells differ in length: the file is truncated or damaged"
        )
    if point_ghosts is not None:  # a hidden point hides its cells
        seen = np.cumsum(np.append(0, point_ghosts.ravel().astype(int)[nodes] & _HIDDEN_POINT))
        own = np.ravel(arrays.get("vtkGhostType", 0)).astype(int)
        arrays = {**arrays, "vtkGhostType": own | _HIDDEN_CELL * (np.diff(seen[offsets]) > 0)}
    types = np.where(is_shown(arrays, len(types)), types, _POINTS[0])
    kinds, first = label_rows(np.column_stack([types, sizes]))
    blocks, cells_of_block = [], []
    for example in np.sort(first):
        code, size = int(types[example]), int(sizes[example])
        if code in _POINTS:
            continue
        cells = np.flatnonzero(kinds == kinds[example])
        rows = nodes[offsets[cells, None] + np.arange(size)]
        if code >= _FIRST_LAGRANGE and code in _CELLS and DEGREES in arrays:
            _check_degrees(code, arrays[DEGREES][cells])
        if code == POLY_LINE:
            code, cells = 3, np.repeat(cells, size - 1)
            rows = np.stack([rows[:, :-1], rows[:, 1:]], axis=2).reshape(-1, 2)
        blocks.append(_block(code, rows, points))
        cells_of_block.append(cells)
    groups, source = groups_from_arrays(
        {name: [values[cells] for cells in cells_of_block] for name, values in arrays.items()}
    )
    return RawMesh(points, blocks, groups, group_source=source)


def _check_degrees(code: int, degrees: NDArray[Any]) -> None:
    """Unequal degrees can give the count of nodes of another cell."""
    cell = _CELLS[code]
    if not cell.is_simplex and np.ptp(degrees[:, : cell.dim], axis=1).any():
        raise InputError(
            f"a Lagrange {cell.name} (VTK type {code}) with unequal degrees is not supported: "
            "give it one degree in all directions"
        )


def _block(code: int, nodes: Ints, points: Floats) -> RawBlock:
    count = nodes.shape[1]
    cell = {3: TRIANGLE, 4: QUAD}.get(count) if code == POLYGON else _CELLS.get(code)
    if cell is None:
        raise InputError(
            f"{len(nodes)} cell(s) of VTK type {code}, with {count} nodes, are not supported: use "
            "linear, quadratic or Lagrange cells of the usual shapes (ParaView's filter "
            "Tetrahedralize makes some)"
        )
    if code in (_PIXEL, _VOXEL):
        nodes = nodes[:, [0, 1, 3, 2, 4, 5, 7, 6][: cell.n_corners]]
    others = lagrange_readings(cell, nodes) if code >= _FIRST_LAGRANGE else []
    return ordered_block(cell, nodes, points, others=others)
