"""How figures and tables name things."""

from functools import reduce

from hdg_study.meshes.families import BUILT_IN

# The solver's, by name: importing them would load the solver into every job.
PAPER_POSTPROCESSES = ("moment", "curl", "trace")
POSTPROCESSES = (*PAPER_POSTPROCESSES, "boundary")

FAMILY_NAMES = {
    "quad": "quadrilaterals",
    "tri": "triangles",
    "tri-diagonal": "diagonal triangles",
    "hex": "hexahedra",
    "tet": "tetrahedra",
    "prism-crossed": "crossed prisms",
    "prism": "diagonal prisms",
    "pyramid": "pyramids",
    "mixed": "mixed cells",
}
_PREFIXES = {"gmsh-": "Gmsh", "distorted-": "distorted", "delaunay-": "unstructured"}
METHOD_NAMES = {
    "voigt": "paper",
    "hdg-plus": "hdg-plus",
    "continuous-p1": "continuous P1",
    "continuous": "continuous",
}
QUANTITY_NAMES = {
    "error_u": "u",
    "error_L": "L",
    "error_stress": "σ",
    "error_ustar_moment": "u*₁",
    "error_ustar_curl": "u*₂",
    "error_ustar_trace": "u*₃",
    "error_ustar_boundary": "u*₄",
    "trace_dofs": "unknowns",
}


def family_name(family: str) -> str:
    if family not in BUILT_IN:
        return family
    for prefix, word in _PREFIXES.items():
        if family.startswith(prefix):
            return f"{word} {FAMILY_NAMES[family.removeprefix(prefix)]}"
    return FAMILY_NAMES[family]


def family_rank(family: str) -> int:
    """For the paper's order of panels. A user's families come last."""
    if family not in BUILT_IN:
        return len(FAMILY_NAMES)
    return list(FAMILY_NAMES).index(reduce(str.removeprefix, _PREFIXES, family))
