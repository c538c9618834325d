"""The node order of VTK's Lagrange cells. That of lines and triangles is Gmsh's."""

from itertools import product

import numpy as np

from hdg_elasticity.base.arrays import Ints, find_rows
from hdg_elasticity.mesh.building.raw import RawBlock
from hdg_elasticity.reference.cells import HEX, QUAD, TET, TRIANGLE, CellType, corner_lists
from hdg_elasticity.reference.nodes import n_nodes, orders, reference_nodes

# Each edge, face and volume, as its origin and the ends of its axes. VTK 9 swapped two edges.
_SQUARE = "01 12 32 03"
_CUBE = _SQUARE + " 45 56 76 47 04 15 {} 034 125 014 327 013 457 0134"
_ENTITIES = {QUAD: [_SQUARE + " 013"], HEX: [_CUBE.format("26 37"), _CUBE.format("37 26")]}
_TET_EDGES, _TET_FACES = "01 12 20 03 13 23", "013 231 032 021"


def lagrange_readings(cell: CellType, nodes: Ints) -> list[RawBlock]:
    order = next((n for n in orders(cell) if n_nodes(cell, n) == nodes.shape[1]), None)
    if order is None:
        return []
    lattices = [_box(cell, order, entities) for entities in _ENTITIES.get(cell, [])]
    if cell is TET:
        lattices.append(_tetrahedron(order))
    ours = _lattice(cell, order)
    return [RawBlock(cell, nodes[:, find_rows(theirs, ours)], order) for theirs in lattices]


def _lattice(cell: CellType, order: int) -> Ints:
    return np.rint(order * reference_nodes(cell, order)).astype(np.int64)


def _box(cell: CellType, order: int, entities: str) -> Ints:
    corners = cell.vertices.astype(np.int64)
    nodes = list(order * corners)
    for origin, *ends in corner_lists(entities):
        axes = corners[ends[::-1]] - corners[origin]  # the first axis runs fastest
        steps = product(range(1, order), repeat=len(ends))
        nodes += [order * corners[origin] + step @ axes for step in steps]
    return np.array(nodes)


def _tetrahedron(order: int) -> Ints:
    corners = TET.vertices.astype(np.int64)
    if order == 0:
        return corners[:1]
    nodes = list(order * corners)
    for start, end in corner_lists(_TET_EDGES):
        nodes += [(order - i) * corners[start] + i * corners[end] for i in range(1, order)]
    inside_face = _lattice(TRIANGLE, order)[3 * order :]
    for origin, *ends in corner_lists(_TET_FACES):
        nodes += list(order * corners[origin] + inside_face @ (corners[ends] - corners[origin]))
    if order >= 4:
        nodes += list(1 + _tetrahedron(order - 4))
    return np.array(nodes)
