"""Read a case file (docs/case-files.md)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import choice
from hdg_elasticity.case.body import BODY_KEYS, Body, read_body
from hdg_elasticity.case.cases import BODY_LOADS, read_body_loads, read_boundaries, read_cases
from hdg_elasticity.case.conditions import (
    is_list,
    is_mapping,
    read_point,
    read_switch,
)
from hdg_elasticity.case.tau import read_tau
from hdg_elasticity.case.yaml_entries import Entry, parse_yaml
from hdg_elasticity.formats.common.text import decode, read_bytes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.mesh.search.nearest import onto_body
from hdg_elasticity.mesh.search.probed_cells import locate_probes
from hdg_elasticity.output.labels import Units, checked_units
from hdg_elasticity.postprocess.paths import DEFAULT_POINTS, Line, line_through, to_linearise
from hdg_elasticity.problem.materials.keys import (
    MATERIAL_KEYS,
    MATRIX_KEYS,
    AnyMaterial,
    material_from_keys,
)
from hdg_elasticity.problem.problem import Problem

if TYPE_CHECKING:
    from hdg_elasticity.policy.accuracy.result import Result

MAX_BYTES = 1_000_000
_TEXT_OPTIONS = ("method", "space", "postprocess", "solver")
_NUMBER_OPTIONS = ("degree", "tolerance", "max_degree")
PROBE_QUANTITIES = ("displacement", "von_mises", "stress", "principal_stresses")
_KEYS = (
    *BODY_KEYS,
    "materials",
    "groups",
    "boundaries",
    *BODY_LOADS,
    "cases",
    "probes",
    "paths",
    "plane",
    "thickness",
    "free",
    "units",
)
_KEYS_AND_OPTIONS = (*_KEYS, "tau", *_NUMBER_OPTIONS, *_TEXT_OPTIONS)


@dataclass(frozen=True)
class Case:
    problem: Problem  # beside cases, it has their supports and no load
    options: dict[str, Any]  # for `solve`
    probes: dict[str, Floats]
    hits: Hits | None  # where the probes lie
    paths: dict[str, Line]
    body: Body
    pose: Callable[[Mesh], Problem]  # on any mesh of the body
    cases: dict[str, Problem]  # empty if the file has none
    pose_cases: Callable[[Mesh], dict[str, Problem]]
    probe_quantities: dict[str, tuple[str, ...]]  # of the probes that ask for only some
    units: Units
    text: str  # of the file

    @property
    def mesh_path(self) -> Path | None:
        """Of the mesh or the geometry; None if it was replaced."""
        return self.body.path

    def on_mesh_of(self, result: "Result") -> "Case":
        probes = {name: probe.at for name, probe in result.probes.items()}
        problem = replace(self.problem, mesh=result.mesh)
        return replace(self, problem=problem, probes=probes, hits=None)

    def solved_to_accuracy(self, progress: bool = True) -> "Result":
        from hdg_elasticity.policy.accuracy.driver import solve_to_accuracy

        geometry, options = self.body.geometry, self.options | (self.body.goal or {})
        pose, first = (self.pose_cases, self.cases) if self.cases else (self.pose, self.problem)
        probes: dict[str, Any] = dict(self.probes)
        probes |= {n: {"at": probes[n], "quantities": q} for n, q in self.probe_quantities.items()}
        return solve_to_accuracy(
            pose if geometry else first,
            geometry=geometry,
            probes=probes,
            progress=progress,
            **options,
        )


def read_case(path: Path, mesh: Mesh | None = None, **overrides: Any) -> Case:
    """A `mesh` replaces the file's body, and `overrides` its options, accuracy or parameters."""
    try:
        return _case(decode(read_bytes(path, MAX_BYTES)), path.parent, mesh, overrides)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _case(text: str, folder: Path, mesh: Mesh | None, overrides: dict[str, Any]) -> Case:
    root = parse_yaml(text)
    top = root.settings(_KEYS_AND_OPTIONS, ("materials",))
    options: dict[str, Any] = {key: top[key].word() for key in _TEXT_OPTIONS if key in top}
    options |= {key: top[key].number() for key in _NUMBER_OPTIONS if key in top}
    options |= {"tau": read_tau(top["tau"])} if "tau" in top else {}
    for key in ("degree", "max_degree"):
        if key in options and options[key].is_integer():
            options[key] = int(options[key])
    options |= overrides
    body = read_body(root, top, folder, options) if mesh is None else Body(mesh)
    options = {key: value for key, value in options.items() if key not in BODY_KEYS}
    problem = _problem(top, body.mesh)
    cases = read_cases(top, problem) if "cases" in top else {}
    places, quantities = _probe_entries(top["probes"].mapping() if "probes" in top else {})
    probes = _probes(places, problem.mesh)
    paths = _paths(top["paths"].mapping() if "paths" in top else {}, problem.mesh)
    pose, pose_cases = partial(_problem, top), partial(_cases, top)
    shown = _units(top, body.mesh), text
    return Case(problem, options, *probes, paths, body, pose, cases, pose_cases, quantities, *shown)


def _units(top: dict[str, Entry], mesh: Mesh) -> Units:
    length = top["unit"].word() if "unit" in top else mesh.origin.unit if mesh.origin else None
    if "units" not in top:
        return checked_units(None, length)
    labels = {key: entry.text() for key, entry in top["units"].settings(vars(Units())).items()}
    with top["units"].blamed():
        return checked_units(labels, length)


def _problem(top: dict[str, Entry], mesh: Mesh) -> Problem:
    if "groups" in top:
        from hdg_elasticity.case.groups import read_groups  # most cases need not wait for it

        mesh = read_groups(top["groups"], mesh)
    materials = {}
    for name, entry in top["materials"].mapping().items():
        materials[name] = read_material(entry)
        with entry.blamed():
            if name != "all":
                mesh.cell_groups.find(name)
    return Problem(
        mesh,
        materials,
        read_boundaries(top, mesh),
        plane=top["plane"].word() if "plane" in top else None,
        thickness=top["thickness"].number() if "thickness" in top else None,
        free="free" in top and read_switch(top["free"]),
        **read_body_loads(top, mesh.dim),
    )


def _cases(top: dict[str, Entry], mesh: Mesh) -> dict[str, Problem]:
    return read_cases(top, _problem(top, mesh)) if "cases" in top else {}


def read_material(entry: Entry) -> AnyMaterial:
    values: dict[str, Any] = {}
    for key, value in entry.settings(MATERIAL_KEYS).items():
        if key == "expansion" and is_list(value):
            values[key] = [along.number() for along in value.items()]
        else:
            values[key] = value.rows() if key in MATRIX_KEYS else value.number()
    with entry.blamed():
        return material_from_keys(values)


def _probe_entries(
    entries: dict[str, Entry],
) -> tuple[dict[str, Entry], dict[str, tuple[str, ...]]]:
    """Their points, and the quantities of those that name some."""
    places, quantities = dict(entries), {}
    for name in (name for name, entry in entries.items() if is_mapping(entry)):
        given = entries[name].settings(("at", "quantities"), required=("at",))
        places[name] = given["at"]
        if asked := given.get("quantities"):
            words = [own.word() for own in (asked.items() if is_list(asked) else [asked])]
            with asked.blamed():
                quantities[name] = tuple(
                    choice(word, "each quantity", PROBE_QUANTITIES) for word in words or [""]
                )
    return places, quantities


def _probes(entries: dict[str, Entry], mesh: Mesh) -> tuple[dict[str, Floats], Hits | None]:
    points = {name: np.array(read_point(entry, mesh.dim)) for name, entry in entries.items()}
    if not points:
        return points, None
    hits = locate_probes(mesh, np.array(list(points.values())))
    outside = [list(points)[index] for index in hits.missing(len(points))]
    for name in outside:
        with entries[name].blamed():
            points[name] = onto_body(mesh, points[name][None], f"the probe '{name}'")[0]
    return points, locate_probes(mesh, np.array(list(points.values()))) if outside else hits


def _paths(entries: dict[str, Entry], mesh: Mesh) -> dict[str, Line]:
    paths = {}
    for name, entry in entries.items():
        given = entry.settings(("from", "to", "points", "linearise"), required=("from", "to"))
        start, end = (read_point(given[key], mesh.dim) for key in ("from", "to"))
        count = given["points"].number() if "points" in given else DEFAULT_POINTS
        with entry.blamed():
            paths[name] = line_through(mesh, start, end, count if count % 1 else int(count))
        if "linearise" in given and read_switch(given["linearise"]):
            with entry.blamed():
                paths[name] = to_linearise(mesh, paths[name])
    return paths
