"""Digests of the code behind each step. Snakemake does not follow imports by itself."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
_TABLES = "hdg_study/tables/*.py hdg_study/planning/cases.py"
_FIGURES = "hdg_study/figures/**/*.py hdg_study/figures/*.mplstyle"
_PLOTS = "hdg_elasticity/output/*.py"
_CASE = "hdg_elasticity/case/*.py"
_COMMAND = f"{_CASE} hdg_elasticity/command/*.py"
_SKIN = "hdg_elasticity/output/skin.py"
_ADAPTIVE = "hdg_study/solves/adaptive.py"
_MESHES = "hdg_study/meshes/*.py hdg_elasticity/mesh/**/*.py hdg_elasticity/reference/**/*.py"

# Of each step: the files that decide its output, those that do not, and the libraries that do.
_STEPS: dict[str, tuple[str, str, str]] = {
    "mesh": (
        f"{_MESHES} hdg_study/meshes/geometry/* hdg_elasticity/formats/gmsh/writer.py "
        "hdg_elasticity/cad/child/session.py",
        "",
        "gmsh",
    ),
    "solve": (
        "hdg_elasticity/**/*.py hdg_study/solves/**/*.py hdg_study/meshes/*.py",
        f"{_COMMAND} {_PLOTS} {_ADAPTIVE}",
        "numpy scipy fenics-basix",
    ),
    "skin": (_SKIN, "", ""),
    "case": (_CASE, "", ""),
    "example": (f"{_COMMAND} {_PLOTS}", "", ""),
    "table": (_TABLES, "", "pandas"),
    "claims": (f"{_TABLES} hdg_study/claims/**/*.py hdg_study/planning/evidence.py", "", "pandas"),
    "adaptivity": (_ADAPTIVE, "", ""),
    "sweep": ("hdg_study/figures/own/sweeps.py", "", "gmsh"),
    "tensor": ("hdg_study/claims/tensor_form/*.py", "", ""),
    "figure": (f"{_FIGURES} {_TABLES} {_PLOTS} {_MESHES}", "", "matplotlib"),
    "appendix": (
        f"hdg_study/appendix/**/*.py hdg_study/claims/**/*.py {_FIGURES} {_TABLES}",
        "",
        "",
    ),
}


@cache
def code_fingerprint(step: str) -> str:
    included, excluded, libraries = _STEPS[step]
    paths = sorted(_matching(included) - _matching(excluded))
    versions = [_version(library).encode() for library in libraries.split()]
    return digest([*versions, *(path.read_bytes() for path in paths)])


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def _matching(patterns: str) -> set[Path]:
    return {path for pattern in patterns.split() for path in _ROOT.glob(pattern) if path.is_file()}


def _version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:  # the jobs have it from Conda, whose file Snakemake watches
        return ""
