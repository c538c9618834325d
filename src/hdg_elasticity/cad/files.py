"""Tell the kinds of geometry file apart."""

import re
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import read_bytes

MILLIMETRES = {"mm": 1.0, "m": 1000.0, "in": 25.4}
MAX_BYTES = 200_000_000
_SUFFIXES = {"step": ".step .stp .p21", "iges": ".iges .igs", "brep": ".brep .brp", "geo": ".geo"}
_KINDS = {suffix: kind for kind, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}


def is_geometry(path: Path) -> bool:
    return path.suffix.lower() in _KINDS


def checked_kind(path: Path) -> str:
    """Only a name that ends in .geo is ever run as a script."""
    if not is_geometry(path):
        raise InputError(
            f"a geometry must end in {', '.join(_KINDS)}. Export the part as STEP; a file of cells "
            "goes under the key `mesh`"
        )
    data, kind = read_bytes(path, MAX_BYTES), _KINDS[path.suffix.lower()]
    if data.startswith(b"version https://git-lfs"):
        raise InputError("this is only a Git LFS pointer: fetch the file with git lfs pull")
    if kind == "step" and not re.search(rb"END-ISO-10303-21", data, flags=re.IGNORECASE):
        raise InputError("the file is damaged, or not STEP: it lacks the line END-ISO-10303-21")
    return kind
