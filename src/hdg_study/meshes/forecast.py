"""Refuse a level of a user's .geo script that cannot fit, before Gmsh starts on it."""

from pathlib import Path
from tempfile import TemporaryDirectory

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.runtime.memory import require_memory
from hdg_study.meshes.geo import mesh_geo
from hdg_study.planning.costs import LEAST_BYTES_PER_CELL

_ENOUGH_CELLS = 3000  # for their growth to be that of the finer levels


def require_room_for(script: Path, /, n: int = 1, **numbers: float) -> None:
    """Only the script knows what n does. So mesh at n/4 and below, and follow the growth."""
    counts: list[int] = []
    with TemporaryDirectory() as folder:
        for halvings in range(n.bit_length() - 2, 1, -1):
            try:
                counts.append(mesh_geo(script, Path(folder, "a.msh"), **numbers, n=n >> halvings))
            except InputError:  # it may need a larger n, and else fails again
                counts.clear()
            if len(counts) > 1 and counts[-1] >= max(_ENOUGH_CELLS, 3 * counts[-2]):
                break
    if len(counts) > 1:
        cells = counts[-1] * min(counts[-1] / max(counts[-2], 1), 8) ** halvings
        what = f"the mesh of {script.name} at n = {n}, with some {cells:.0e} cells,"
        require_memory(LEAST_BYTES_PER_CELL * cells, what, "Leave out this level.")
