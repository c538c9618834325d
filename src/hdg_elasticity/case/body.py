"""The body of a case file, a mesh or a geometry, and the accuracy that is asked of it."""

from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import whole_number
from hdg_elasticity.cad.files import is_geometry
from hdg_elasticity.case.conditions import read_switch
from hdg_elasticity.case.yaml_entries import Entry
from hdg_elasticity.formats.read import read_mesh
from hdg_elasticity.local.spaces import MAX_DEGREE
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.nodes import MAX_ORDER

if TYPE_CHECKING:
    from hdg_elasticity.cad.geometry import Geometry

DEFAULT_ACCURACY = 0.01
_OF_GEOMETRY, _LIMITS = (
    ("unit", "parameters", "mesh_size"),
    ("time_limit", "max_rounds", "clearance"),
)
BODY_KEYS = ("mesh", "merge_nodes", "geometry", *_OF_GEOMETRY, "accuracy", *_LIMITS)


@dataclass(frozen=True)
class Body:
    mesh: Mesh  # of a geometry, the first
    path: Path | None = None
    geometry: "Geometry | None" = None
    goal: dict[str, Any] | None = None  # for `solve_to_accuracy`, if an accuracy is asked for


def read_body(root: Entry, top: dict[str, Entry], folder: Path, options: dict[str, Any]) -> Body:
    """`options` are those of the solve, and may replace the `accuracy` and the `parameters`."""
    if ("mesh" in top) == ("geometry" in top):
        both = "give a mesh or a geometry, not both"
        raise root.error(both if "mesh" in top else "the key 'mesh' is missing, or else 'geometry'")
    key, other = ("mesh", "geometry") if "mesh" in top else ("geometry", "mesh")
    for stray in top.keys() & (_OF_GEOMETRY if key == "mesh" else {"merge_nodes"}):
        raise top[stray].error(f"this key goes with a {other}, not with a {key}")
    path = folder / Path(top[key].text()).expanduser()
    if not path.exists():  # perhaps written on Windows
        path = folder / top[key].text().replace("\\", "/")
    goal = _goal(root, top, options)
    if key == "mesh":
        if is_geometry(path):
            raise top[key].error(f"{path.name} is no mesh: give it under the key 'geometry'")
        merge_nodes = "merge_nodes" in top and read_switch(top["merge_nodes"])
        with top[key].blamed():
            return Body(read_mesh(path, merge_nodes=merge_nodes), path, None, goal)

    from hdg_elasticity.cad.geometry import Geometry
    from hdg_elasticity.policy.accuracy.settings import first_mesh

    given: dict[str, Any] = {"unit": top["unit"].word()} if "unit" in top else {}
    given |= {"time_limit": top["time_limit"].number()} if "time_limit" in top else {}
    entries = top["parameters"].mapping() if "parameters" in top else {}
    numbers = {name: entry.number() for name, entry in entries.items()}
    given |= {"parameters": numbers | options.get("parameters", {}), "vertices": _vertices(top)}
    size = top["mesh_size"].number() if "mesh_size" in top else None
    start = monotonic()
    with top[key].blamed():
        geometry = Geometry(path, **given)
        if goal is None:
            degree = max(1, whole_number(options.get("degree", 2), "degree", 0, MAX_DEGREE))
            order = max(degree, 4) if "tolerance" in options else degree
            return Body(geometry.mesh(min(order, MAX_ORDER), size), path, geometry)
        mesh, _ = first_mesh(geometry, size)
    left = max(geometry.time_limit - (monotonic() - start), 1e-3)  # the first mesh counts too
    return Body(mesh, path, geometry, goal | {"mesh_size": size, "time_limit": left})


def _goal(root: Entry, top: dict[str, Entry], options: dict[str, Any]) -> dict[str, Any] | None:
    if "accuracy" in options:
        accuracy = options["accuracy"]
    elif "accuracy" in top:
        accuracy = top["accuracy"].number()
    elif "geometry" in top and "accuracy" not in root.mapping() and "tolerance" not in options:
        accuracy = DEFAULT_ACCURACY
    else:
        return None
    if "tolerance" in options:
        raise InputError("give an accuracy or a tolerance, not both")
    from hdg_elasticity.policy.accuracy.settings import checked_accuracy

    limits: dict[str, Any] = {key: top[key].number() for key in _LIMITS if key in top}
    if limits.get("max_rounds", 0.5).is_integer():
        limits["max_rounds"] = int(limits["max_rounds"])
    return limits | {"accuracy": checked_accuracy(accuracy)}


def _vertices(top: dict[str, Entry]) -> list[list[float]]:
    groups = [own.mapping() for own in top["groups"].mapping().values()] if "groups" in top else []
    points = [[x.number() for x in own["point"].items()] for own in groups if "point" in own]
    return [point for point in points if len(point) in (2, 3)]
