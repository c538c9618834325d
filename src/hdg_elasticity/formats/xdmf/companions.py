"""The files beside an XDMF mesh that may tag its faces, as FEniCS's users keep them.

The pipeline asks for these too, where it has no NumPy.
"""

import re
from contextlib import suppress
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import decode, read_bytes

_TOPOLOGY = re.compile(r"""<topology[^>]*?\b(?:topology)?type\s*=\s*["'](\w{3})""")
_DIMENSIONS = {"pol": 1, "edg": 1, "tri": 2, "qua": 2, "tet": 3, "pyr": 3, "wed": 3, "hex": 3}
_MAX_FILES, _MAX_BYTES = 200, 200_000_000


def companions(mesh: Path) -> list[Path]:
    """Those with a grid of one dimension less. The nearest in name come first."""
    wanted = {dim - 1 for dims in _dimensions(mesh)[:1] for dim in dims}
    files = []
    with suppress(OSError):
        files = [path for path in mesh.parent.iterdir() if path.suffix.lower() in (".xdmf", ".xmf")]
    stem = re.compile(rf"(?<![a-z]){re.escape(mesh.stem)}(?![a-z\d])")
    files.sort(key=lambda path: (not stem.search(path.stem), len(path.stem), path.name))
    return [
        path
        for path in files[:_MAX_FILES]
        if path.name != mesh.name and any(dims & wanted for dims in _dimensions(path))
    ]


def _dimensions(path: Path) -> list[set[int]]:
    """Those that each grid may have: a mixed one does not say."""
    try:
        names = _TOPOLOGY.findall(decode(read_bytes(path, _MAX_BYTES)).lower())
    except InputError:
        return []
    return [{_DIMENSIONS[name]} if name in _DIMENSIONS else {2, 3} for name in names]
