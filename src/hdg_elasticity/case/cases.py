"""The loads of a case file: at its top level, or in named `cases` and their combinations."""

from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

from hdg_elasticity.base.values import did_you_mean
from hdg_elasticity.case.conditions import read_conditions, read_rotation, read_vector
from hdg_elasticity.case.yaml_entries import Entry
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.boundaries import kind_of, listed
from hdg_elasticity.problem.conditions import Condition, Displacement, Load, Mean
from hdg_elasticity.problem.holding.pins import is_for_pins
from hdg_elasticity.problem.loads.combination import combine
from hdg_elasticity.problem.problem import Problem

BODY_LOADS = ("body_force", "gravity", "temperature", "rotation")
MAX_CASES = 100  # each keeps its whole solution


def read_body_loads(given: dict[str, Entry], dim: int) -> dict[str, Any]:
    """As keywords of a Problem."""
    loads: dict[str, Any] = {
        key: read_vector(given[key], dim) for key in ("body_force", "gravity") if key in given
    }
    if "temperature" in given:
        loads["temperature"] = given["temperature"].number_or_expression()
    if "rotation" in given:
        loads["rotation"] = read_rotation(given["rotation"], dim)
    return loads


def read_boundaries(given: dict[str, Entry], mesh: Mesh) -> dict[str, list[Condition]]:
    boundaries = {}
    for name, entry in _groups(given).items():
        with entry.blamed():
            if not is_for_pins(mesh, name):
                mesh.face_groups.find(name)
        if conditions := read_conditions(entry, mesh.dim):
            boundaries[name] = conditions
    return boundaries


def read_cases(top: dict[str, Entry], held: Problem) -> dict[str, Problem]:
    """held: the problem of the top level."""
    entries = top["cases"].mapping()
    if not 1 <= len(entries) <= MAX_CASES:
        raise top["cases"].error(f"give from 1 to {MAX_CASES} cases, not {len(entries)}")
    _require_no_loads(top, held)
    given = {
        name: own.settings(("boundaries", *BODY_LOADS, "combine")) for name, own in entries.items()
    }
    problems = {}
    for name, keys in given.items():
        if not keys:
            raise entries[name].error("this case has no load")
        if "combine" not in keys:
            problems[name] = _loaded(held, keys)
        elif len(keys) > 1:
            raise entries[name].error(
                "a combination has no loads of its own: make those a case, and combine that too"
            )
    combined = {name: keys["combine"] for name, keys in given.items() if name not in problems}
    for name, factors in _written_out(combined, list(problems)).items():
        with combined[name].blamed():
            problems[name] = combine([(factor, problems[key]) for key, factor in factors.items()])
    return {name: problems[name] for name in entries}


def _groups(given: dict[str, Entry]) -> dict[str, Entry]:
    return given["boundaries"].mapping() if "boundaries" in given else {}


def _require_no_loads(top: dict[str, Entry], held: Problem) -> None:
    rule = "beside `cases`, the top level holds supports and no loads"
    for key in (key for key in BODY_LOADS if key in top):
        raise top[key].error(f"{rule}: move this into a case")
    for name, conditions in held.boundaries.items():
        for own in listed(conditions):
            if isinstance(own, Load):
                raise _groups(top)[name].error(f"{rule}: move the {kind_of(own)} into a case")
            if any(value for values in _prescribed(own).values() for value in values):
                raise _groups(top)[name].error(
                    f"{rule}, and a prescribed motion is one: hold this at 0, and give its value "
                    "in a case"
                )


def _prescribed(condition: Condition) -> dict[str, list[Any]]:
    """By field. The reader has made each a list."""
    fields = vars(condition) if isinstance(condition, Displacement | Mean) else {}
    return {key: values for key, values in fields.items() if values is not None}


def _loaded(held: Problem, keys: dict[str, Entry]) -> Problem:
    boundaries = {name: list(listed(own)) for name, own in held.boundaries.items()}
    for name, conditions in read_boundaries(keys, held.mesh).items():
        on_group = boundaries.setdefault(name, [])
        for own in conditions:
            if isinstance(own, Load):
                on_group.append(own)
            else:
                _prescribe(on_group, own, _groups(keys)[name])
    return replace(held, boundaries=boundaries, **read_body_loads(keys, held.mesh.dim))


def _prescribe(on_group: list[Condition], given: Condition, entry: Entry) -> None:
    """Give its values to the support of the top level."""
    if not isinstance(given, Displacement | Mean):
        raise entry.error(
            f"all cases share their supports: move the {kind_of(given)} to the top level"
        )
    index = next((i for i, own in enumerate(on_group) if type(own) is type(given)), None)
    for key, values in _prescribed(given).items():
        held = None if index is None else _prescribed(on_group[index]).get(key)
        pairs = list(zip(held or [None] * len(values), values, strict=True))
        if index is None or any(old is None and new is not None for old, new in pairs):
            raise entry.error(
                "all cases share their supports, so a case can move only what the top level "
                "holds: hold the same components of this group there, at 0"
            )
        merged: dict[str, Any] = {key: [old if new is None else new for old, new in pairs]}
        on_group[index] = replace(on_group[index], **merged)


def _written_out(combined: dict[str, Entry], plain: list[str]) -> dict[str, dict[str, float]]:
    """For each combination, its factors on the cases that are none."""
    terms = {name: entry.mapping() for name, entry in combined.items()}
    for name, own in terms.items():
        if not own:
            raise combined[name].error("this names no case: give factors, as in {pull: 1.35}")
        if name in own:
            raise own[name].error("a combination cannot name itself")
        for key in (key for key in own if key not in terms and key not in plain):
            known = [*plain, *terms]
            raise own[key].error(
                f"there is no case '{key}'{did_you_mean(key, known)}; there are: {', '.join(known)}"
            )
    try:
        order = list(TopologicalSorter(terms).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise combined[cycle[0]].error(
            f"this combination names itself, by way of others: {' → '.join(cycle)}"
        ) from None
    found = {name: {name: 1.0} for name in plain}
    for name in (name for name in order if name in terms):
        total = found[name] = {}
        for key, entry in terms[name].items():
            for case, factor in found[key].items():
                total[case] = total.get(case, 0.0) + entry.number() * factor
    return {name: found[name] for name in terms}
