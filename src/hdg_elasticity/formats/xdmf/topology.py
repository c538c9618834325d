"""The cells of an XDMF grid, whose nodes are in VTK's order."""

import re
from collections import defaultdict

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.node_orders import ordered_block
from hdg_elasticity.mesh.building.raw import RawBlock
from hdg_elasticity.mesh.building.second_order import node_counts
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE, CellType

_CELLS = {
    "edg": LINE,
    "tri": TRIANGLE,
    "qua": QUAD,
    "tet": TET,
    "pyr": PYRAMID,
    "wed": PRISM,
    "hex": HEX,
}
_POLY = {("polyline", 2): LINE, ("polygon", 3): TRIANGLE, ("polygon", 4): QUAD}
_MIXED = dict(
    enumerate(
        ["polyvertex", "polyline", "polygon", "tri", "qua", "tet", "pyr", "wed", "hex"], start=1
    )
)
_MIXED |= {34: "edg_3", 35: "qua_9", 36: "tri_6", 37: "qua_8", 38: "tet_10", 39: "pyr_13"}
_MIXED |= {40: "wed_15", 41: "wed_18", 48: "hex_20", 50: "hex_27"}


def read_cells(
    name: str, numbers: Ints, per_cell: int, points: Floats
) -> list[tuple[RawBlock, Ints]]:
    """Each block, and which of the grid's cells it holds. per_cell: the count of nodes, or 0."""
    name = name.lower()
    if name == "mixed":
        tables = _mixed(numbers.ravel())
    else:
        count = _count(name) or per_cell or (numbers.shape[1] if numbers.ndim == 2 else 2)
        tables = [(name, numbers.reshape(-1, count), np.arange(numbers.size // count))]
    return [
        (ordered_block(_cell(kind, nodes.shape[1]), nodes, points), cells)
        for kind, nodes, cells in tables
        if kind != "polyvertex"
    ]


def _count(name: str) -> int:
    """0 where it varies."""
    if digits := re.search(r"\d+$", name):
        return int(digits[0])
    return 1 * (name == "polyvertex") if name[:3] not in _CELLS else _CELLS[name[:3]].n_corners


def _cell(name: str, count: int) -> CellType:
    cell = _POLY.get((name, count)) or _CELLS.get(name[:3])
    if cell is None or count not in node_counts(cell):
        raise InputError(
            f"the topology {name}, with {count} nodes, is not supported: use an unstructured grid "
            "of the usual cells, of order 1 or 2"
        )
    return cell


def _mixed(numbers: Ints) -> list[tuple[str, Ints, Ints]]:
    """Each cell is its type, then its count of nodes if that varies, then its nodes."""
    listed, start, cell = numbers.tolist(), 0, 0
    found = defaultdict(list)
    while start < len(listed):
        if (name := _MIXED.get(listed[start])) is None:
            raise InputError(f"the XDMF cell type {listed[start]} is not supported")
        is_poly = name.startswith("poly")
        count = listed[start + 1] if is_poly else _count(name)
        start += 1 + is_poly
        if not 0 < count <= len(listed) - start:
            raise InputError("the mixed topology is truncated or damaged")
        found[name, count].append((cell, start))
        start, cell = start + count, cell + 1
    tables = {kind: np.array(rows) for kind, rows in found.items()}
    return [
        (name, numbers[t[:, 1:] + np.arange(count)], t[:, 0]) for (name, count), t in tables.items()
    ]
