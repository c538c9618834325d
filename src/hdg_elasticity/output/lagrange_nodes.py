"""The nodes of VTK's Lagrange cells of order n, as whole numbers from 0 to n."""

from itertools import product

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.reference.cells import (
    HEX,
    PRISM,
    PYRAMID,
    QUAD,
    TET,
    TRIANGLE,
    CellType,
    corner_lists,
)

Nodes = list[Floats]


def lagrange_cell(cell: CellType, order: int) -> tuple[str, Floats]:
    """The VTK cell type, and its nodes in our reference cell."""
    if cell is PYRAMID:
        # VTK has no such pyramid. Collapsing a hexahedron represents the rational space exactly.
        name, nodes = lagrange_cell(HEX, order)
        nodes[:, :2] *= 1 - nodes[:, 2:]
        return name, nodes
    name, make = {
        TRIANGLE: ("TRIANGLE", _triangle),
        QUAD: ("QUADRILATERAL", _quadrilateral),
        TET: ("TETRAHEDRON", _tetrahedron),
        HEX: ("HEXAHEDRON", _hexahedron),
        PRISM: ("WEDGE", _wedge),
    }[cell]
    return f"VTK_LAGRANGE_{name}", np.array(make(order)) / order


def _patches(cell: CellType, n: int, frames: str) -> Nodes:
    """For each frame (an origin, then the corner that each axis points to), the inner grid."""
    nodes = []
    for origin, *ends in corner_lists(frames):
        axes = cell.vertices[ends[::-1]] - cell.vertices[origin]
        steps = product(range(1, n), repeat=len(ends))
        nodes += [n * cell.vertices[origin] + np.array(step) @ axes for step in steps]
    return nodes


def _triangle(n: int) -> Nodes:
    if n <= 0:
        return [np.zeros(2)] * (n == 0)
    inner = [node + 1 for node in _triangle(n - 3)]
    return [*n * TRIANGLE.vertices, *_patches(TRIANGLE, n, "01 12 20"), *inner]


def _tetrahedron(n: int) -> Nodes:
    if n <= 0:
        return [np.zeros(3)] * (n == 0)
    nodes = [*n * TET.vertices, *_patches(TET, n, "01 12 20 03 13 23")]
    for face in corner_lists("013 231 032 021"):
        origin, *ends = TET.vertices[list(face)]
        nodes += [n * origin + (node + 1) @ (ends - origin) for node in _triangle(n - 3)]
    return nodes + [node + 1 for node in _tetrahedron(n - 4)]


def _quadrilateral(n: int) -> Nodes:
    return [*n * QUAD.vertices, *_patches(QUAD, n, "01 12 32 03 013")]


def _hexahedron(n: int) -> Nodes:
    # In files of version 0.1, which meshio writes, edge 37 comes before edge 26.
    frames = "01 12 32 03 45 56 76 47 04 15 37 26 034 125 014 327 013 457 0134"
    return [*n * HEX.vertices, *_patches(HEX, n, frames)]


def _wedge(n: int) -> Nodes:
    def layer(k: int) -> Nodes:
        return [np.array([i, j, k], float) for j in range(1, n) for i in range(1, n - j)]

    edges = _patches(PRISM, n, "01 12 20 34 45 53 03 14 25")
    faces = [*layer(0), *layer(n), *_patches(PRISM, n, "013 124 205")]
    return [*n * PRISM.vertices, *edges, *faces, *(p for k in range(1, n) for p in layer(k))]
