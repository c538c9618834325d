"""meshio's names for the first-order cells."""

from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE

CELLS = {
    "line": LINE,
    "triangle": TRIANGLE,
    "quad": QUAD,
    "tetra": TET,
    "hexahedron": HEX,
    "wedge": PRISM,
    "pyramid": PYRAMID,
}
