"""Conditions, vectors and switches in a case file."""

import yaml

from hdg_elasticity.case.yaml_entries import Entry
from hdg_elasticity.problem.conditions import (
    Bearing,
    Condition,
    Displacement,
    Force,
    Pressure,
    Slide,
    Symmetry,
    Traction,
)
from hdg_elasticity.problem.loads.rotation import Rotation, centrifugal

_CONDITIONS = ("displacement", "traction", "pressure", "bearing", "symmetry", "slide")
_OF_FORCE = ("force", "moment", "at")


def read_conditions(entry: Entry, dim: int) -> list[Condition]:
    given = entry.mapping((*_CONDITIONS, *_OF_FORCE))
    of_force = {key: given.pop(key) for key in _OF_FORCE if key in given}
    has_gap = "displacement" in given and any(c.is_blank for c in given["displacement"].items())
    if len(given) + bool(of_force) != 1 and (not has_gap or given.keys() & {"symmetry", "slide"}):
        raise entry.error(
            f"give exactly one of {', '.join(_CONDITIONS)}, or a force and moment; only a "
            "displacement with a null component can have a load beside it"
        )
    conditions = [_condition(kind, value, dim) for kind, value in given.items()]
    conditions += [_force(of_force, dim)] if of_force else []
    return [condition for condition in conditions if condition]


def _force(given: dict[str, Entry], dim: int) -> Force:
    if "at" in given and "force" not in given:
        raise given["at"].error("this says where a force acts, but there is no force")
    force = at = None
    moment: float | list[float] | None = None
    if "force" in given:
        force = _total(given["force"], dim)
    if "at" in given:
        at = read_point(given["at"], dim)
    if "moment" in given and dim == 3:
        moment = read_point(given["moment"], dim)
    elif "moment" in given:
        if is_list(given["moment"]):
            raise given["moment"].error("in 2D a moment is one number, anticlockwise if positive")
        moment = given["moment"].number()
    return Force(force, moment, at)


def _condition(kind: str, value: Entry, dim: int) -> Condition | None:
    if kind == "pressure":
        return Pressure(value.number_or_expression())
    if kind == "bearing":
        return Bearing(_total(value, dim))
    if kind in ("symmetry", "slide"):
        return (Slide() if kind == "slide" else Symmetry()) if read_switch(value) else None
    vector = [None if c.is_blank else c.number_or_expression() for c in components(value, dim)]
    return Displacement(vector) if kind == "displacement" else Traction(vector)


def _total(entry: Entry, dim: int) -> list[float]:
    return [0.0 if c.is_blank else c.number() for c in components(entry, dim)]


def read_rotation(entry: Entry, dim: int) -> Rotation:
    given = entry.settings(("rpm", "axis", "through"), required=("rpm",))
    rpm = given.pop("rpm").number()
    axis, through = (
        [x.number() for x in given[key].items()] if key in given else None
        for key in ("axis", "through")
    )
    with entry.blamed():
        centrifugal(rotation := Rotation(rpm, axis, through), dim)
    return rotation


def is_list(entry: Entry) -> bool:
    return isinstance(entry.node, yaml.SequenceNode)


def components(entry: Entry, dim: int) -> list[Entry]:
    if len(entry.items()) != dim:
        raise entry.error(f"the mesh is {dim}D, so give {dim} components, not {len(entry.items())}")
    return entry.items()


def read_vector(entry: Entry, dim: int) -> list[float | str]:
    return [component.number_or_expression() for component in components(entry, dim)]


def read_point(entry: Entry, dim: int) -> list[float]:
    return [component.number() for component in components(entry, dim)]


def read_switch(entry: Entry) -> bool:
    answer = entry.word()
    if answer not in ("true", "yes", "on", "false", "no", "off"):
        raise entry.error(f"expected true or false, not '{entry.text()}'")
    return answer in ("true", "yes", "on")
