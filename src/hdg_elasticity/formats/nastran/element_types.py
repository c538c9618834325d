"""Which entries are elements, and which of their fields are nodes."""

import re

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.node_orders import orders_with
from hdg_elasticity.formats.nastran.entries import Entry
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE, CellType

MID_NODES = {
    HEX: "01 12 23 30 04 15 26 37 45 56 67 74 0123 0154 1265 2376 3047 4567 01234567",
    PRISM: "01 12 20 03 14 25 34 45 53 0143 1254 2035",
}
# With the most nodes that each may have.
_NAMES = {
    (LINE, 2): "CBAR CBEAM CROD CTUBE",
    (TRIANGLE, 3): "CTRIA3 CTRIAR CPLSTN3 CPLSTS3",
    (TRIANGLE, 6): "CTRIA6 CPLSTN6 CPLSTS6",
    (QUAD, 4): "CQUAD4 CQUADR CPLSTN4 CPLSTS4",
    (QUAD, 8): "CQUAD8 CPLSTN8 CPLSTS8",
    (QUAD, 9): "CQUAD CQUAD9",
    (TET, 10): "CTETRA",
    (PYRAMID, 13): "CPYRAM CPYRA",
    (PRISM, 15): "CPENTA",
    (HEX, 20): "CHEXA",
}
TYPES = {name: kind for kind, names in _NAMES.items() for name in names.split()}
NOT_SOLVED = re.compile(
    r"CON[MR]|C(MASS|ELAS|DAMP|BUSH|GAP|VISC|FAST|WELD|SEAM|BEND|BEAM|SHEAR)|R(BE|BAR|ROD|SPL)|MPC$"
)
_REFUSED = re.compile(r"C(TRI|TRAX|QUAD|QDX|HEX|PENT|TET|PYR|IF|GEN|RAC|TRM|QDM)|E?GRID.|EGRID")


def refuse_if_unsupported(entry: Entry) -> None:
    if _REFUSED.match(entry.name):
        raise InputError(
            f"{entry.where}: {entry.name} is not supported: use GRID, and plane or solid elements "
            "such as CQUAD8 or CTETRA"
        )


def nodes_of(entry: Entry) -> tuple[CellType, list[int]]:
    """A mid-side node that is left blank is 0."""
    cell, most = TYPES[entry.name]
    words = " ".join(word or "0" for word in entry.fields[2:]).split()
    while words and words[-1] == "0":
        words.pop()
    # Gmsh writes the cells that have no entry here under the name of a simpler one.
    is_longer = len(words) > most and all(word.isdecimal() and word != "0" for word in words)
    if is_longer and cell.dim > 1 and orders_with(cell, len(words)):
        return cell, list(map(int, words))
    nodes = [entry.integer(2 + i) for i in range(most)]
    if not all(nodes[: cell.n_corners]):
        raise InputError(f"{entry.where}: the {entry.name} lacks some of its corners")
    if cell.dim == 3 and len(words) > most and "CORDM" not in words:
        raise InputError(f"{entry.where}: this {entry.name} has too many fields: use order 1 or 2")
    return cell, nodes if any(nodes[cell.n_corners :]) else nodes[: cell.n_corners]
