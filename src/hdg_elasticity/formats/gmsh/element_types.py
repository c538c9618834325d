"""Gmsh's numbers for its element types."""

from dataclasses import dataclass
from functools import cache

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE, CellType
from hdg_elasticity.reference.nodes import MAX_ORDER, n_nodes

# From order 1 upwards: the complete types, and those with nodes on their edges only.
CODES = {
    LINE: ((1, 8, 26, 27, 28), ()),
    TRIANGLE: ((2, 9, 21, 23, 25), (2, 9, 20, 22, 24)),
    QUAD: ((3, 10, 36, 37, 38), (3, 16, 39, 40, 41)),
    TET: ((4, 11, 29, 30, 31), (4, 11, 137, 32, 33)),
    HEX: ((5, 12, 92, 93, 94), (5, 17, 99, 100, 101)),
    PRISM: ((6, 13), (6, 18)),
    PYRAMID: ((7, 14), (7, 19)),
}
POINT = 15
_TOO_HIGH = {
    f"has an order above {MAX_ORDER}: set Mesh.ElementOrder to {MAX_ORDER} or less": (
        *range(42, 67),
        *range(71, 76),
        *range(79, 84),
        *range(95, 99),
        *range(102, 106),
    ),
    "is a prism or pyramid of order above 2: set Mesh.ElementOrder = 2, or mesh with "
    "tetrahedra or hexahedra alone": (90, 91, *range(106, 132)),
}


@dataclass(frozen=True)
class Element:
    cell: CellType | None  # None for a point
    order: int
    n_nodes: int


@dataclass(frozen=True)
class ElementBlock:
    cell: CellType | None  # None for points
    order: int
    labels: Ints  # (elements, nodes)
    rows_of_group: dict[int, Ints]
    rows_of_entity: dict[int, Ints]


@cache
def element(code: int) -> Element:
    if code == POINT:
        return Element(None, 1, 1)
    for cell, kinds in CODES.items():
        for is_complete, codes in zip((True, False), kinds, strict=True):
            if code in codes:
                order = codes.index(code) + 1
                return Element(cell, order, n_nodes(cell, order, is_complete))
    unknown = "is not supported: mesh with triangles, quadrilaterals or the usual four solids"
    reason = next((text for text, codes in _TOO_HIGH.items() if code in codes), unknown)
    raise InputError(f"Gmsh element type {code} {reason}")
