"""Conditions on the faces of a mesh, and which directions each support holds.

Held directions are the bits of a number: 1, 2 and 4 for the axes, or `NORMAL`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import surface_quadrature
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.conditions import (
    Bearing,
    Condition,
    Displacement,
    Force,
    Load,
    Mean,
    Pressure,
    Rigid,
    Slide,
    Spring,
    StressTraction,
    Symmetry,
    Traction,
)
from hdg_elasticity.problem.fields import Field, VectorData, vector_field
from hdg_elasticity.problem.holding.yielding import Bed, Means, bed_of, means_of
from hdg_elasticity.problem.loads.bearing import PinLoad, pin_load
from hdg_elasticity.problem.statics import Total, checked_total

NORMAL = 8
OWN = 16  # in a batch: the face has a constraint of its own, which says more than its other bits


def all_axes(dim: int) -> int:
    return (1 << dim) - 1


def held_axes(held: Ints | int, dim: int) -> Bools:
    """(..., dim)"""
    return np.not_equal(np.asarray(held)[..., None] & (1 << np.arange(dim)), 0)


def held_projector(held: Ints | int, normal: Floats) -> Floats:
    """(..., d, d): onto the held directions (...) of faces with normals (..., d) of any length."""
    dim = normal.shape[-1]
    unit = normal / np.linalg.norm(normal, axis=-1, keepdims=True)
    on_normal = unit[..., :, None] * unit[..., None, :]
    on_axes = held_axes(held, dim)[..., None] * np.eye(dim)
    return np.where(np.equal(held, NORMAL)[..., None, None], on_normal, on_axes)


@dataclass(frozen=True)
class Boundary:
    name: str
    condition: Condition
    covers: Bools  # (faces,)
    field: Field
    held: int  # 0 for a load, a Spring and a Mean; all axes for a Rigid
    total: Total | None = None  # of a Force or a solved Mean; its field waits for the quadrature
    pin: PinLoad | None = None  # of a Bearing, whose field the quadrature adjusts a little
    bed: Bed | None = None  # of a Spring, whose field is zero
    means: Means | None = None

    @property
    def is_support(self) -> bool:
        """Whether it prescribes a displacement, and not a traction."""
        return self.held != 0

    @property
    def is_load(self) -> bool:
        return isinstance(self.condition, Load)

    @property
    def is_rigid(self) -> bool:
        return isinstance(self.condition, Rigid)

    def data(self, x: Floats, normal: Floats) -> Floats:
        """(dim, ...): the displacement or traction, at points and unit normals (dim, ...)."""
        values = self.field(x)
        if isinstance(self.condition, Pressure):
            return -values * normal
        if isinstance(self.condition, StressTraction):
            return (values[voigt.INDEX[len(x)]] * normal).sum(axis=1)
        return values


def place_conditions(
    mesh: Mesh, conditions: Mapping[Any, Condition | Sequence[Condition]], thickness: float
) -> tuple[Boundary, ...]:
    boundaries = tuple(
        _boundary(mesh, key, condition, thickness)
        for key, given in conditions.items()
        for condition in listed(given)
    )
    for first, second in combinations(boundaries, 2):
        if not _may_share(first, second, mesh.dim):
            _refuse_overlap(mesh, first, second)
    return tuple(_with_pressure(mesh, b, b.pin, boundaries) if b.pin else b for b in boundaries)


def _with_pressure(
    mesh: Mesh, bearing: Boundary, pin: PinLoad, others: Sequence[Boundary]
) -> Boundary:
    mirrors = [other.covers for other in others if other.held not in (0, all_axes(mesh.dim))]
    faces = np.flatnonzero(bearing.covers)
    pin = pin.beside(mesh, faces, np.flatnonzero(np.any(mirrors, axis=0)))
    return replace(bearing, pin=pin, field=pin.traction(*surface_quadrature(mesh, faces, 7)))


def listed(given: Condition | Sequence[Condition]) -> Sequence[Condition]:
    return given if isinstance(given, Sequence) and not isinstance(given, str) else [given]


def kind_of(condition: object) -> str:
    word = type(condition).__name__.lower()
    return {"mean": "mean support", "rigid": "rigid face"}.get(word, word)


def _boundary(mesh: Mesh, key: str | int, condition: Condition, thickness: float) -> Boundary:
    faces, dim = mesh.face_groups.find(key), mesh.dim
    name, held = f"the {kind_of(condition)} on '{key}'", 0
    field, total = vector_field([0.0] * dim, name, dim, dim), None
    match condition:
        case Displacement(vector):
            field, held = with_gaps(vector, name, dim)
            if not held:
                raise InputError(f"{name} would do nothing: it leaves every component free")
        case Traction(vector):
            field, _ = with_gaps(vector, name, dim)
        case Pressure(scalar):
            field = vector_field([scalar], name, 1, dim)
        case StressTraction(stress):
            field = vector_field(stress, name, voigt.n_components(dim), dim)
        case Force():
            total = checked_total(condition, name, dim, thickness)
        case Symmetry() | Slide():
            held = NORMAL
        case Rigid():
            held = all_axes(dim)
        case Bearing() | Spring() | Mean():
            pass
        case _:
            raise InputError(
                f"the condition on '{key}' must be a Displacement, Traction, Pressure, Force, "
                f"Bearing, Symmetry, Slide, Spring, Mean or Rigid, not {condition!r}"
            )
    if not len(faces):
        raise InputError(f"{name} would do nothing: the group has no face on a cell of the mesh")
    interior = faces[mesh.faces.cells[faces, 1] >= 0]
    if len(interior) and not isinstance(condition, Displacement | Traction | Force | Mean | Rigid):
        raise InputError(
            f"{name} needs an outward side, but the group has interior faces, such as the one "
            f"at {place(mesh.face_centres(interior[:1])[0])}"
        )
    covers = np.zeros(len(mesh.faces), dtype=bool)
    covers[faces] = True
    boundary = Boundary(str(key), condition, covers, field, held, total)
    faces = np.flatnonzero(covers)
    match condition:
        case Bearing():
            return replace(boundary, pin=pin_load(mesh, faces, condition, name, thickness))
        case Spring():
            return replace(boundary, bed=bed_of(mesh, faces, condition, name))
        case Mean():
            return replace(boundary, means=means_of(mesh, faces, condition, name))
    return boundary


def with_gaps(vector: VectorData, name: str, dim: int) -> tuple[Field, int]:
    """The field with zero for each None, and the axes that are given."""
    if isinstance(vector, np.ndarray):
        vector = vector.tolist()
    if not isinstance(vector, list | tuple) or len(vector) != dim:
        return vector_field(vector, name, dim, dim), all_axes(dim)
    given = sum(1 << axis for axis, part in enumerate(vector) if part is not None)
    return vector_field([0.0 if part is None else part for part in vector], name, dim, dim), given


def _may_share(first: Boundary, second: Boundary, dim: int) -> bool:
    """Loads add up, and the components that a displacement leaves free can take anything.

    Whether a mean is held twice shows only with the unknowns: see `solving.couplings`.
    """
    pairs = (first, second), (second, first)
    if any(own.means or (own.is_rigid and other.is_load) for own, other in pairs):
        return True
    takes_all = {first.held, second.held} & {NORMAL, all_axes(dim)}
    return not takes_all and not first.held & second.held


def _refuse_overlap(mesh: Mesh, first: Boundary, second: Boundary) -> None:
    shared = np.flatnonzero(first.covers & second.covers)
    if len(shared):
        twice = ", which hold one motion twice" if first.held and second.held else ""
        raise InputError(
            f"{first.field.name} and {second.field.name} overlap, so the face at "
            f"{place(mesh.face_centres(shared[:1])[0])} has two conditions{twice}; a face may "
            "have several only if they are loads, or act on components that a displacement "
            "leaves free"
        )
