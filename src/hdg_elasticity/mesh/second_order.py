"""Bring second-order cells to one form: complete, in Gmsh's node order."""

import numpy as np

from hdg_elasticity.arrays import Floats, Ints
from hdg_elasticity.reference.cells import HEX, PRISM, PYRAMID, TET, CellType, corner_lists

# Where VTK's second-order nodes differ from Gmsh's. Abaqus agrees with VTK on the edges.
VTK_MID_NODES = {
    TET: "01 12 20 03 13 23",
    HEX: "01 12 23 30 45 56 67 74 04 15 26 37 0473 1265 0154 3267 0123 4567 01234567",
    PRISM: "01 12 20 34 45 53 03 14 25 0143 1254 2035",
    PYRAMID: "01 12 23 30 04 14 24 34 0123",
}


def node_counts(cell: CellType) -> list[int]:
    """Of the first-order, serendipity and complete cell."""
    n_edges = sum(len(corners) == 2 for corners in cell.mid_nodes)
    return sorted({cell.n_corners, cell.n_corners + n_edges, len(cell.node_corners)})


def to_gmsh_order(cell: CellType, nodes: Ints, mid_nodes: str | None) -> Ints:
    if mid_nodes is None:
        return nodes
    theirs = [set(at) for at in (*cell.node_corners[: cell.n_corners], *corner_lists(mid_nodes))]
    return nodes[:, [theirs.index(set(at)) for at in cell.node_corners[: nodes.shape[1]]]]


def is_straight(cell: CellType, x: Floats) -> bool:
    """Whether the second-order nodes in x (cells, nodes, dim) add nothing to the corners."""
    x = x - x[:, :1]
    straight = cell.node_weights[: x.shape[1]] @ x[:, : cell.n_corners]
    return bool((np.abs(x - straight).max(axis=(1, 2)) <= 1e-6 * np.abs(x).max(axis=(1, 2))).all())


def complete_nodes(cell: CellType, x: Floats) -> Floats:
    """The missing nodes (cells, missing, dim), placed so that each cell keeps its shape."""
    n = x.shape[1]
    if n == cell.n_corners:
        return cell.node_weights[n:] @ x
    # The serendipity shape functions, at the centre of a quadrilateral or a hexahedron.
    weights = np.zeros((len(cell.node_corners) - n, n))
    for row, centre_of in zip(weights, cell.node_corners[n:], strict=True):
        for node, at in enumerate(cell.node_corners[:n]):
            if set(at) <= set(centre_of):
                row[node] = -1 / 4 if len(at) == 1 else 2 / len(centre_of)
    return weights @ x
