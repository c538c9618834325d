"""The element types of Exodus II, and their sides."""

from dataclasses import dataclass

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.building.second_order import node_counts
from hdg_elasticity.reference.cells import (
    HEX,
    LINE,
    PRISM,
    PYRAMID,
    QUAD,
    TET,
    TRIANGLE,
    CellType,
    Corners,
    corner_lists,
)

MID_NODES = {
    HEX: "01 12 23 30 04 15 26 37 45 56 67 74 01234567 0123 4567 0473 1265 0154 3267",
    PRISM: "01 12 20 03 14 25 34 45 53 0143 1254 2035",
}
_CELLS = {"BAR": LINE, "BEA": LINE, "TRU": LINE, "EDG": LINE, "ROD": LINE, "TRI": TRIANGLE}
_CELLS |= {"QUA": QUAD, "TET": TET, "PYR": PYRAMID, "WED": PRISM, "HEX": HEX}
_SIDES = {
    LINE: "01 10",
    TRIANGLE: "01 12 20",
    QUAD: "01 12 23 30",
    TET: "013 123 032 021",
    PYRAMID: "014 124 234 304 0321",
    PRISM: "0143 1254 0352 021 345",
    HEX: "0154 1265 2376 0473 0321 4567",
}


@dataclass(frozen=True)
class ExodusType:
    cell: CellType
    is_shell: bool | None  # None for a triangle that may be one

    @property
    def sides(self) -> tuple[Corners, ...]:
        """A shell's two faces come before its edges. With two coordinates, a triangle is none."""
        faces = (tuple(range(self.cell.n_corners)),) * (0 if self.is_shell is False else 2)
        return faces + corner_lists(_SIDES[self.cell])


def exodus_type(name: str, n_nodes: int, dim: int) -> ExodusType | None:
    """None for a point. dim: that of the coordinates."""
    name = name.upper()
    if n_nodes == 1:
        return None
    cell = _CELLS.get(name[:3])
    if name.startswith("SHELL"):
        cell = LINE if dim == 2 and n_nodes < 4 else TRIANGLE if n_nodes in (3, 6) else QUAD
    if cell is None or name.startswith("HEXSHELL") or n_nodes not in _counts(cell):
        raise InputError(
            f"the Exodus element type {name} is not supported ({n_nodes} nodes): use the usual "
            "cells of order 1 or 2"
        )
    if "SHELL" in name:
        return ExodusType(cell, cell is QUAD or (cell is TRIANGLE and dim == 3))
    return ExodusType(cell, None if cell is TRIANGLE and dim == 3 else False)


def _counts(cell: CellType) -> tuple[int, ...]:
    """Of the cubic types, only these have Gmsh's order of nodes."""
    return (*node_counts(cell), *{LINE: (4,), TRIANGLE: (9, 10), QUAD: (12,)}.get(cell, ()))
