"""The node orders of second-order cells in other formats than Gmsh's."""

from hdg_elasticity.base.arrays import Ints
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
    return sorted({cell.n_corners, cell.n_corners + len(cell.edges), len(cell.node_corners)})


def to_gmsh_order(cell: CellType, nodes: Ints, mid_nodes: str | None) -> Ints:
    if mid_nodes is None:
        return nodes
    theirs = [set(at) for at in (*cell.node_corners[: cell.n_corners], *corner_lists(mid_nodes))]
    return nodes[:, [theirs.index(set(at)) for at in cell.node_corners[: nodes.shape[1]]]]
