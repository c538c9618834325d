"""Groups from an array with a number for each element."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.arrays import Bools
from hdg_elasticity.base.notes import note
from hdg_elasticity.mesh.building.raw import RawGroup

Values = Sequence[NDArray[Any]]  # one array for each block

_BEST = ("gmsh:physical", "medit:ref", "cellentityids", "material", "attribute", "materialids")
_TELLING = re.compile(r"mat(erial|_?id|$)|region|domain|block|group|phys|marker|tag|objectid|ref$")
_BOOKKEEPING = re.compile(
    r"^vtk|global|pedigree|original|partition|proc|rank|^(cell|elem(ent)?)_?ids?$"
)
GHOSTS = {"vtkGhostType": 1 | 8 | 32, "vtkGhostLevels": 255}  # duplicate, refined and hidden
_MAX_GROUPS = 1000  # an array with more values is an index of cells


def groups_from_arrays(arrays: Mapping[str, Values]) -> tuple[list[RawGroup], str | None]:
    """The groups of the likeliest array, and a description of it."""
    names = sorted((name for name in arrays if _could_group(name, arrays[name])), key=_rank)
    for index, name in enumerate(names):
        count = len(np.unique(np.concatenate([values.ravel() for values in arrays[name]])))
        if count > _MAX_GROUPS:
            note(
                "left-out",
                f"the cell array '{name}' gives no groups: it has more than {_MAX_GROUPS} values",
            )
            continue
        rivals = [other for other in names[index + 1 :] if not other.startswith("gmsh:")]
        if rivals:
            note(
                "groups-uncertain",
                f"the groups come from the cell array '{name}', and not from: {', '.join(rivals)}",
            )
        return numbered_groups(arrays[name]), f"cell array '{name}'"
    return [], None


def is_shown(arrays: Mapping[str, NDArray[Any]], n_cells: int) -> Bools:
    """Not what VTK's marks hide, nor the copies of cells that another piece owns."""
    is_ghost = np.zeros(n_cells, dtype=bool)
    for name, bits in GHOSTS.items():
        if name in arrays:
            is_ghost |= (arrays[name].ravel().astype(np.int64) & bits) != 0
    if is_ghost.any():
        note(
            "left-out",
            f"{is_ghost.sum()} cell(s) are left out: the file marks them as hidden, or as ghosts",
        )
    return ~is_ghost


def may_group(name: str, is_integer: bool) -> bool:
    """As far as can be told without the values."""
    return not _BOOKKEEPING.search(name.lower()) and (is_integer or _rank(name) <= len(_BEST))


def numbered_groups(numbers: Values, first_block: int = 0) -> list[RawGroup]:
    parts = defaultdict(list)
    for block, values in enumerate(numbers, start=first_block):
        order = np.argsort(values.ravel(), kind="stable")
        found, starts = np.unique(values.ravel()[order], return_index=True)
        for number, rows in zip(found.tolist(), np.split(order, starts[1:]), strict=False):
            parts[int(number)].append((block, rows))
    return [RawGroup(str(number), number, parts[number]) for number in sorted(parts)]


def _could_group(name: str, blocks: Values) -> bool:
    if not blocks or _BOOKKEEPING.search(name.lower()) or any(v.size != len(v) for v in blocks):
        return False
    if all(values.dtype.kind in "iu" for values in blocks):
        return True
    # Some writers know only floating point.
    return _rank(name) <= len(_BEST) and all(
        v.dtype.kind == "f" and (np.abs(v) < 2**31).all() and (v == np.rint(v)).all()
        for v in blocks
    )


def _rank(name: str) -> int:
    name = name.lower()
    return _BEST.index(name) if name in _BEST else len(_BEST) + (not _TELLING.search(name))
