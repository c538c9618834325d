"""Groups by place: by a condition on the coordinates, by points, or by Gmsh's entity numbers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import number_rows
from hdg_elasticity.mesh.edges import boundary_edges
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Groups, Mesh
from hdg_elasticity.mesh.search.picking import surfaces_at, vertex_at
from hdg_elasticity.problem.inequalities import parse_inequality

PLACES = ("faces", "faces_at", "cells", "edges", "points", "point")
Selection = str | Sequence[int | str]  # a condition, or entity numbers and names of groups

_MOST_LISTED = 20


def with_group(
    mesh: Mesh,
    name: str,
    *,
    faces: Selection | None = None,
    faces_at: ArrayLike | None = None,
    cells: Selection | None = None,
    edges: Selection | None = None,
    points: Selection | None = None,
    point: ArrayLike | None = None,
) -> Mesh:
    """A new mesh with one more group, given by one of the keys of a case file's `groups`."""
    given = [value for value in (faces, faces_at, cells, edges, points, point) if value is not None]
    if len(given) != 1:
        raise InputError(f"give exactly one of {', '.join(PLACES)}")
    name, (where,) = str(name), given
    if cells is not None:
        if name == "all":
            raise InputError("'all' stands for the cells left over: give the group another name")
        members = _selected(mesh, mesh.cell_groups, where)
        return replace(mesh, cell_groups=mesh.cell_groups.plus(name, members))

    if faces_at is not None:
        kind, members = "face_groups", surfaces_at(mesh, _coordinates(where, mesh.dim))
    elif point is not None:
        kind, members = (
            "point_groups",
            np.array([vertex_at(mesh, _coordinates([where], mesh.dim)[0])]),
        )
    else:
        kind = "face_groups" if points is None else "point_groups"
        kind = "edge_groups" if edges is not None and mesh.dim == 3 else kind
        members = _selected(mesh, getattr(mesh, kind), where)
    # A condition looks for its group among all three kinds.
    groups: dict[str, Any] = {
        key: getattr(mesh, key).without(name)
        for key in ("face_groups", "edge_groups", "point_groups")
    }
    return replace(mesh, **groups | {kind: groups[kind].plus(name, members)})


def _coordinates(points: Any, dim: int) -> Floats:
    rows = number_rows(points, "the points")
    if not rows or any(len(row) != dim for row in rows):
        raise InputError(f"the mesh is {dim}D, so each point needs {dim} coordinates")
    return np.array(rows)


def _selected(mesh: Mesh, groups: Groups, where: Any) -> Ints:
    if isinstance(where, str):
        return _satisfying(mesh, groups.kind, where)
    keys = np.ravel(np.array(where, dtype=object)).tolist()
    if not keys or not all(isinstance(key, Integral | str) for key in keys):
        raise InputError(f"expected a condition, or a list of entity numbers, not {where!r:.80}")
    found = [groups.find(key) if isinstance(key, str) else _entity(groups, key) for key in keys]
    return np.unique(np.concatenate(found), axis=0)


def _entity(groups: Groups, number: int) -> Ints:
    if number in groups.entities:
        return groups.entities[number]
    nearest = sorted(sorted(groups.entities, key=lambda n: abs(n - number))[:_MOST_LISTED])
    others = " and others" if len(groups.entities) > _MOST_LISTED else ""
    raise InputError(
        f"no {groups.kind} of the mesh has the entity number {number}; it has "
        f"{', '.join(map(str, nearest)) or 'none'}{others}. Only Gmsh's files carry these numbers, "
        "and once a model has physical groups, only for the entities in them"
    )


def _satisfying(mesh: Mesh, kind: str, condition: str) -> Ints:
    """Cells count by their centres, and all else by its vertices."""
    x = mesh.cell_centres if kind == "cell" else mesh.points
    if kind == "face":
        members, corners = mesh.faces.boundary, mesh.faces.corners[mesh.faces.boundary]
        tested = np.where(corners < 0, corners[:, -1:], corners)
    elif kind == "edge":
        members = tested = boundary_edges(mesh)
    else:
        corners = mesh.faces.corners
        members = np.arange(len(x)) if kind == "cell" else np.unique(corners[corners >= 0])
        tested = members[:, None]
    holds, margins = parse_inequality(condition, mesh.dim)(x)
    if (is_chosen := holds[tested].all(axis=1)).any():
        return members[is_chosen]

    nearest = tested[margins[tested].min(axis=1).argmax()]
    worst = nearest[margins[nearest].argmin()]
    how = {"cell": "has its centre", "point": "lies"}.get(
        kind, "of the boundary has all its vertices"
    )
    raise InputError(
        f"the group is empty: no {kind} {how} where {condition.strip()[:80]}. The nearest is at "
        f"{place(x[np.unique(nearest)].mean(axis=0))}, and misses by {abs(margins[worst]):.3g}"
        + (f" at its vertex {place(x[worst])}" if len(nearest) > 1 else "")
        + f"; the body reaches from {place(mesh.points.min(axis=0))} to "
        f"{place(mesh.points.max(axis=0))}"
    )


def entity_list(mesh: Mesh) -> dict[str, dict[str, dict[str, Any]]]:
    """Gmsh's entities by the key that takes their numbers, each with its size and middle."""
    centres: dict[Groups, Callable[[Ints], Floats]] = {
        mesh.cell_groups: lambda cells: mesh.cell_centres[cells],
        mesh.face_groups: mesh.face_centres,
        mesh.edge_groups: lambda edges: mesh.points[edges].mean(axis=1),
        mesh.point_groups: lambda points: mesh.points[points],
    }

    def middle(x: Floats) -> dict[str, Any]:
        rounded = x.mean(axis=0).round(4 - int(np.log10(mesh.length))) + 0.0
        return dict(zip("xyz", rounded.tolist(), strict=False))

    return {
        f"{groups.kind}s": {
            str(number): {"count": len(members)} | middle(centres_of(members))
            for number, members in sorted(groups.entities.items())
        }
        for groups, centres_of in centres.items()
        if groups.entities
    }
