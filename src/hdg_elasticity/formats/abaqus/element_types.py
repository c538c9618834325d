"""What the name of an element type says of its shape, and of the model."""

import re
from dataclasses import dataclass

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.building.second_order import VTK_MID_NODES, node_counts
from hdg_elasticity.reference.cells import (
    CELL_TYPES,
    HEX,
    LINE,
    PRISM,
    PYRAMID,
    QUAD,
    TET,
    TRIANGLE,
    CellType,
    corner_lists,
)

# The family, its dimension, and a pattern whose group is the number of nodes.
_FAMILIES = (
    ("solid", 3, r"(?:[AD]?C|DCC|F|EMC|Q)3D(\d+)"),
    ("solid shell", 3, r"(?:SC|CSS)(\d)"),
    ("stress", 2, r"CPS(\d)"),
    ("strain", 2, r"CPE(\d)"),
    ("generalised", 2, r"CPEG(\d)"),
    ("axisymmetric", 2, r"(?:[AD]?C|CG|DCC)AX(\d)"),
    ("plane", 2, r"(?:[AD]C|DCC)2D(\d)"),
    ("shell", 2, r"(?:STRI|D?S)(\d)"),
    ("membrane", 2, r"(?:SF)?M3D(\d)"),
    ("rigid", 2, r"R3D(\d)"),
    ("rigid", 1, r"(?:RB?[23]D|RAX)(\d)"),
    ("truss", 1, r"(?:T[23]|DC1)D(\d)"),
)
_BEAM = re.compile(r"(?:B[23]|PIPE[23]|ELBOW3|SAX)([123])")
_DISCRETE = re.compile(r"MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN[23]D|D?GAP|DCOUP|JOINT|ITS")

MID_NODES = VTK_MID_NODES | {
    HEX: "01 12 23 30 45 56 67 74 04 15 26 37 01234567 0123 4567 0154 1265 2376 3047"
}
SIDES = {  # S1, S2, …
    LINE: (),
    TRIANGLE: corner_lists("01 12 20"),
    QUAD: corner_lists("01 12 23 30"),
    TET: corner_lists("012 031 132 230"),
    PYRAMID: corner_lists("0123 041 142 243 340"),
    PRISM: corner_lists("012 345 0143 1254 2035"),
    HEX: corner_lists("0123 4765 0451 1562 2673 3740"),
}


@dataclass(frozen=True)
class ElementType:
    name: str
    family: str
    cell: CellType
    n_nodes: int

    @property
    def is_sheet(self) -> bool:
        return self.cell.dim == 2 and self.family in ("shell", "membrane", "rigid")


def element_type(name: str) -> ElementType | None:
    """None for point masses, springs and the like, which have no shape."""
    if _DISCRETE.match(name):
        return None
    if beam := _BEAM.match(name):
        return ElementType(name, "beam", LINE, 3 if beam[1] == "2" else 2)
    for family, dim, pattern in _FAMILIES:
        if match := re.match(pattern, name):
            for cell in (LINE, *CELL_TYPES.values()):
                if cell.dim == dim and int(match[1]) in node_counts(cell):
                    return ElementType(name, family, cell, int(match[1]))
    raise InputError(
        f"the element type {name} is not supported: use continuum elements of order 1 or 2, "
        "such as C3D10 or CPS8"
    )
