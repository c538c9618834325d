"""Conditions, vectors and switches in a case file."""

import yaml

from hdg_elasticity.case.yaml_entries import Entry
from hdg_elasticity.problem.conditions import (
    Bearing,
    Condition,
    Displacement,
    Force,
    Mean,
    Pressure,
    Rigid,
    Slide,
    Spring,
    Symmetry,
    Traction,
)
from hdg_elasticity.problem.loads.rotation import Rotation, centrifugal

_SWITCHES: dict[str, Condition] = {"symmetry": Symmetry(), "slide": Slide(), "rigid": Rigid()}
_CONDITIONS = ("displacement", "traction", "pressure", "bearing", "spring", *_SWITCHES)
_OF_FORCE, _OF_MEAN = ("force", "moment", "at"), ("mean_displacement", "mean_rotation")


def read_conditions(entry: Entry, dim: int) -> list[Condition]:
    """What may share a face is for the problem to say, but two plain loads are likely a slip."""
    given = entry.mapping((*_CONDITIONS, *_OF_FORCE, *_OF_MEAN))
    of_force, of_mean = (
        {key: given.pop(key) for key in keys if key in given} for keys in (_OF_FORCE, _OF_MEAN)
    )
    has_gap = "displacement" in given and any(c.is_blank for c in given["displacement"].items())
    takes_more = bool(of_mean or given.keys() & {"bearing", "spring", "rigid"})
    takes_more = takes_more or (has_gap and not given.keys() & {"symmetry", "slide"})
    if len(given) + bool(of_force) != 1 and not takes_more:
        raise entry.error(
            f"give exactly one of {', '.join((*_CONDITIONS, *_OF_MEAN))}, or a force and moment; "
            "only a displacement with a null component, a bearing, a spring, a mean support or a "
            "rigid face can have a load beside it"
        )
    conditions = [_condition(kind, value, dim) for kind, value in given.items()]
    conditions += [_mean(of_mean, dim)] if of_mean else []
    conditions += [_force(of_force, dim)] if of_force else []
    return [condition for condition in conditions if condition]


def _mean(given: dict[str, Entry], dim: int) -> Mean:
    held: dict[str, list[float | None]] = {}
    for key, entry in given.items():
        if key == "mean_rotation" and dim == 2:
            parts = entry.items() if is_list(entry) else [entry]
            if len(parts) != 1:
                raise entry.error("in 2D a rotation is one number, anticlockwise if positive")
        else:
            parts = components(entry, dim)
        held[key] = [None if part.is_blank else part.number() for part in parts]
    return Mean(*map(held.get, _OF_MEAN))


def _spring(entry: Entry) -> Spring:
    if not is_mapping(entry):
        return Spring(entry.number())
    given = entry.settings(("normal", "tangential"))
    return Spring(**{key: value.number() for key, value in given.items()})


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
    if kind == "spring":
        return _spring(value)
    if kind in _SWITCHES:
        return _SWITCHES[kind] if read_switch(value) else None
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


def is_mapping(entry: Entry) -> bool:
    return isinstance(entry.node, yaml.MappingNode)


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
