"""Supports on points and edges."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints, find_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.edges import rims
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Groups, Mesh
from hdg_elasticity.mesh.surface import bent_faces, face_points
from hdg_elasticity.problem.boundaries import (
    NORMAL,
    Boundary,
    held_axes,
    kind_of,
    listed,
    with_gaps,
)
from hdg_elasticity.problem.conditions import Condition, Displacement
from hdg_elasticity.problem.fields import Field

PARALLEL = 3e-3  # the sine below which two held directions count as one, as rounding may part them


@dataclass(frozen=True)
class Pin:
    """Its places are vertices, or edges."""

    name: str
    field: Field
    places: Ints  # (p, 1 or 2): their vertices
    axes: Bools  # (p, d): those that it holds, and no face there holds already
    rank: Ints  # (p,): how many directions that adds to those of the faces
    touching: Ints  # (pairs, 2): a place, and a face that has it


def is_for_pins(mesh: Mesh, key: str | int) -> bool:
    """Whether the key names points or edges. It must name something; faces come first."""
    kinds = mesh.face_groups, mesh.edge_groups, mesh.point_groups
    has = [groups.name_of(key) is not None for groups in kinds]
    if not any(has):
        try:
            mesh.face_groups.find(key)
        except InputError as error:
            others = ", ".join(
                groups.label(name) for groups in kinds[1:] for name in groups.members
            )
            raise InputError(
                f"{error}{others and '; of points or edges it has: '}{others}"
            ) from None
    return not has[0]


def place_pins(
    mesh: Mesh,
    conditions: Mapping[Any, Condition | Sequence[Condition]],
    boundaries: Sequence[Boundary],
) -> tuple[Pin, ...]:
    pins = tuple(
        _pin(mesh, key, groups, condition, boundaries)
        for key, given in conditions.items()
        for groups in _groups_named(mesh, key)
        for condition in listed(given)
    )
    for first, second in combinations(pins, 2):
        if first.places.shape[1] == second.places.shape[1]:
            same = find_rows(first.places, second.places)
            twice = second.places[(same >= 0) & (first.axes[same] & second.axes).any(axis=1)]
            if len(twice):
                raise InputError(
                    f"{first.field.name} and {second.field.name} overlap: both hold the same "
                    f"component at {place(mesh.points[twice[0]].mean(axis=0))}"
                )
    return pins


def _groups_named(mesh: Mesh, key: str | int) -> list[Groups]:
    """A name may have both edges and points, but Gmsh numbers each kind on its own."""
    names = {groups: groups.name_of(key) for groups in (mesh.edge_groups, mesh.point_groups)}
    if len(set(names.values()) - {None}) > 1:
        raise InputError(
            f"{key} is the number of both {' and '.join(map(str, names.values()))}: give the name"
        )
    return [groups for groups, name in names.items() if name is not None]


def _pin(
    mesh: Mesh, key: str | int, groups: Groups, condition: Condition, boundaries: Sequence[Boundary]
) -> Pin:
    if not isinstance(condition, Displacement):
        raise InputError(
            f"'{key}' is a group of {groups.kind}s, which can only take a displacement: put the "
            f"{kind_of(condition)} on faces, however small"
        )
    field, held = with_gaps(condition.value, f"the displacement on '{key}'", mesh.dim)
    members = groups.find(key)
    if not held or not len(members):
        raise InputError(
            f"{field.name} would do nothing: it holds no component of any {groups.kind}"
        )
    places = members.reshape(len(members), -1)
    near = np.flatnonzero(np.isin(mesh.faces.corners, places).any(axis=1))
    if places.shape[1] == 2:
        ends, owner = rims(mesh, near)
    else:
        ends = mesh.faces.corners[near].reshape(-1, 1)
        owner = np.arange(len(ends)) // mesh.faces.corners.shape[1]
    found = find_rows(places, ends)
    touching = np.column_stack([found, near[owner]])[found >= 0]
    if len(strays := np.setdiff1d(np.arange(len(places)), found)):
        raise InputError(
            f"{field.name} lies on no edge of a cell at "
            f"{place(mesh.points[places[strays[0]]].mean(axis=0))}: in Gmsh, embed the curve"
        )

    axes = np.tile(held_axes(held, mesh.dim), (len(places), 1))
    pin = Pin(str(key), field, places, axes, axes.sum(axis=1), touching)
    for index, directions, values in _held_by_faces(mesh, pin, boundaries):
        _leave_to_faces(mesh, pin, index, directions, values)
    return pin


def _held_by_faces(
    mesh: Mesh, pin: Pin, boundaries: Sequence[Boundary]
) -> Iterator[tuple[int, Floats, Floats]]:
    """A place, directions (r, d) that supports of its faces hold, and the values (r,) there."""
    found: dict[int, list[Floats]] = {}
    for support in (b for b in boundaries if b.is_support):
        pairs = pin.touching[support.covers[pin.touching[:, 1]]]
        if support.is_rigid and len(pairs):
            raise InputError(
                f"{pin.field.name} touches {support.field.name}: give that face a "
                "mean_displacement instead"
            )
        if support.held == NORMAL:
            flat = np.setdiff1d(pairs[:, 1], bent_faces(mesh, pairs[:, 1], mesh.tolerance, 2e-5))
            for piece in face_points(mesh, flat, degree=1):
                for face, normal in zip(piece.faces, piece.normal[:, 0], strict=True):
                    for index in pairs[pairs[:, 1] == face, 0].tolist():
                        found.setdefault(index, []).append(np.append(normal, 0))
        else:
            is_held = held_axes(support.held, mesh.dim)
            for index in set(pairs[:, 0].tolist()):
                u = support.field(mesh.points[pin.places[index, :1]].T)
                found.setdefault(index, []).extend(np.hstack([np.eye(mesh.dim), u])[is_held])
    for index, rows in found.items():
        yield index, np.array(rows)[:, :-1], np.array(rows)[:, -1]


def _leave_to_faces(mesh: Mesh, pin: Pin, index: int, directions: Floats, values: Floats) -> None:
    """So that a pin on a plane of symmetry, say, takes none of that plane's reaction."""
    inverse, x = np.linalg.pinv(directions, PARALLEL), mesh.points[pin.places[index, 0]]
    free = np.eye(mesh.dim) - inverse @ directions
    is_held = pin.axes[index] & (np.linalg.norm(free, axis=1) < PARALLEL)
    wanted, given = pin.field(x[:, None])[:, 0], inverse @ values
    allowed = PARALLEL * np.abs([wanted, given]).max() + 1e-12 * mesh.length
    if len(axis := np.flatnonzero(is_held & (np.abs(wanted - given) > allowed))):
        raise InputError(
            f"{pin.field.name} sets u{axis[0] + 1} = {wanted[axis[0]]:g} at {place(x)}, where a "
            f"face is held at {given[axis[0]] + 0.0:g}"
        )
    pin.rank[index] = (np.linalg.svdvals(free * pin.axes[index]) > PARALLEL).sum()
    pin.axes[index] &= ~is_held
