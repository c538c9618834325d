"""The `groups` of a case file."""

from typing import Any

from hdg_elasticity.case.conditions import is_list, read_point
from hdg_elasticity.case.yaml_entries import Entry
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.places import PLACES, with_group


def read_groups(entries: Entry, mesh: Mesh) -> Mesh:
    for name, entry in entries.mapping().items():
        where = {key: _place(key, value, mesh.dim) for key, value in entry.mapping(PLACES).items()}
        with entry.blamed():
            mesh = with_group(mesh, name, **where)
    return mesh


def _place(key: str, entry: Entry, dim: int) -> Any:
    if key == "point":
        return read_point(entry, dim)
    if key == "faces_at":
        is_one = not any(is_list(item) for item in entry.items())
        return [read_point(point, dim) for point in ([entry] if is_one else entry.items())]
    if not is_list(entry) and not entry.text().isdecimal():
        return entry.text()
    texts = [item.text() for item in (entry.items() if is_list(entry) else [entry])]
    return [int(text) if text.isdecimal() and len(text) < 20 else text for text in texts]
