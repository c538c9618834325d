"""The user's files that a case depends on, with the files that those include."""

import re
from functools import cache
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.child.session import GEO_INCLUDE
from hdg_elasticity.formats.common.text import decode
from hdg_elasticity.formats.xdmf.companions import companions
from hdg_study.config.files import ConfigError, located, read_config
from hdg_study.planning.cases import OWN_MESH, Case, Config

_NASTRAN = r"""(?im)^\s*include\s+['"]?([^'"\n]+)"""

_XDMF = (".xdmf", ".xmf")
_INCLUDES = {
    ".geo": GEO_INCLUDE,
    ".inp": r'(?im)^\*[^\n]*input\s*=\s*"?([^",\n]+)',
    **dict.fromkeys((".bdf", ".nas", ".fem", ".blk", ".dat"), _NASTRAN),
    **dict.fromkeys(_XDMF, r">\s*([^<>\n]+?\.h(?:df)?5):"),
}


def files_of(case: Case) -> list[str]:
    mesh = _mesh_of_case_file(case.case_file) if case.family == OWN_MESH else case.mesh_file
    return [*filter(None, [case.case_file]), *(with_included(mesh) if mesh else [])]


def files_of_case_file(path: str) -> list[str]:
    return [path, *with_included(_mesh_of_case_file(path))]


def dimension_of(case: Case) -> int:
    """A case file tells it by `plane` or by its probes. Else three is the safe guess."""
    keys = _keys(case.case_file) if case.case_file else {}
    points = keys["probes"].values() if isinstance(keys.get("probes"), dict) else []
    is_flat = any(isinstance(point, list) and len(point) == 2 for point in points)
    return 2 if case.plane or keys.get("plane") or is_flat else 3


def merges_nodes(case: Case) -> bool:
    """A case file's `merge_nodes` also holds for the meshes that replace its own."""
    answer = _keys(case.case_file).get("merge_nodes") if case.case_file else None
    return str(answer).lower() in ("true", "yes", "on")


@cache
def with_included(path: str) -> tuple[str, ...]:
    found = [path]
    if Path(path).suffix.lower() in _XDMF:
        found += map(str, companions(Path(path)))
    for name in found:  # grows as it goes
        file = Path(name)
        if (pattern := _INCLUDES.get(file.suffix.lower())) and file.is_file():
            try:
                included = re.findall(pattern, decode(file.read_bytes()))
            except (OSError, InputError):  # its reader will say what is wrong
                continue
            for other in (Path(located(text.strip(), file.parent)) for text in included):
                if other.is_file() and str(other.resolve()) not in found:
                    found.append(str(other.resolve()))
    return tuple(found)


@cache
def _keys(case_file: str) -> Config:
    return read_config(Path(case_file))


def _mesh_of_case_file(path: str) -> str:
    key = "geometry" if "geometry" in _keys(path) else "mesh"
    name = _keys(path).get(key)
    if name is None:
        raise ConfigError(f"{path}: the key 'mesh' is missing, and the study has no `families`")
    mesh = located(str(name), Path(path).parent)
    if not Path(mesh).is_file():
        raise ConfigError(f"{path}: {key}: {mesh}: no such file")
    return mesh
