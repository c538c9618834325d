"""The built-in mesh families: the paper's eight, those distorted, and unstructured. Only data."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Pattern:
    """How a structured family cuts a square or cube: enough to size a job."""

    cell: str
    dim: int
    cells: int
    simplex_faces: int  # of a cell: lines or triangles
    quad_faces: int = 0


STRUCTURED = {
    "quad": Pattern("quadrilateral", 2, 1, 4),
    "tri": Pattern("triangle", 2, 4, 3),
    "tri-diagonal": Pattern("triangle", 2, 2, 3),
    "hex": Pattern("hexahedron", 3, 1, 0, 6),
    "tet": Pattern("tetrahedron", 3, 24, 4),
    "prism": Pattern("prism", 3, 2, 2, 3),
    "prism-crossed": Pattern("prism", 3, 4, 2, 3),
    "pyramid": Pattern("pyramid", 3, 6, 4, 1),
}
# The structured family that each of Gmsh's resembles in size, cell for cell at equal n.
GMSH = {"gmsh-tri": "tri", "gmsh-quad": "quad", "gmsh-tet": "pyramid", "gmsh-mixed": "pyramid"}
# Only the paper's Figure 4, which we have not seen, shows its prisms: our guess, and the other.
CROSSED_PRISMS, DIAGONAL_PRISMS = "prism-crossed", "prism"
SIMPLICIAL = ("tri", "tri-diagonal", "tet")  # on these, nodal and complete spaces are the same
DELAUNAY = "delaunay-quad"
BUILT_IN = (*STRUCTURED, *(f"distorted-{family}" for family in STRUCTURED), *GMSH, DELAUNAY)


def nearest_structured(family: str) -> Pattern:
    return STRUCTURED[GMSH.get(family, family.removeprefix("distorted-").removeprefix("delaunay-"))]


def cell_of(family: str) -> str | None:
    """None if it mixes cell types."""
    is_mixed = family == "gmsh-mixed"
    return None if is_mixed else STRUCTURED[re.sub("^(gmsh|distorted|delaunay)-", "", family)].cell


def dimension(family: str) -> int:
    return nearest_structured(family).dim


def n_of_level(family: str, level: int) -> int:
    """The paper's mesh number m gives n = 2^m, but half that where a cube holds many cells."""
    return int(2 ** (level - (family.removeprefix("distorted-") in ("tet", "pyramid"))))
