"""Boundary values in the trace basis: ⟨ŵ, g⟩ of eq. (31), and u_D of eq. (30).

The paper integrates u_D itself. Its projection gives the same on straight faces.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.shapes import integrate
from hdg_elasticity.local.spaces import data_degree
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.problem.boundaries import NORMAL, Boundary, held_axes
from hdg_elasticity.problem.conditions import Traction
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one


@dataclass(frozen=True)
class BoundaryData:
    boundary: Boundary
    faces: Ints  # (f,)
    values: Floats  # (f, n, d): the L2 projection of a displacement, or ⟨ψ, g⟩ for a load
    moments: Floats  # (f, 1 + d, d): of g, as in `statics`
    magnitudes: Floats  # (f,): ∫ |g|


@dataclass(frozen=True)
class FaceQuadrature:
    """Of faces with one type and degree."""

    faces: Ints  # (f,)
    x: Floats  # (f, q, d)
    normal: Floats  # (f, q, d), of unit length
    ds: Floats  # (f, q)
    psi: Floats  # (f or 1, q, n): the trace basis


def boundary_data(model: Model, batches: Sequence[Batch]) -> list[BoundaryData]:
    given = (
        boundary for boundary in model.boundaries if boundary.held != NORMAL and not boundary.bed
    )
    return [data for boundary in given for data in data_of(model, batches, boundary)]


def data_of(model: Model, batches: Sequence[Batch], boundary: Boundary) -> list[BoundaryData]:
    """Totals are fitted with the quadrature that then applies them, so that they are exact."""
    parts = list(face_quadratures(model, batches, boundary.covers))
    x = np.concatenate([part.x.reshape(-1, model.mesh.dim) for part in parts])
    ds = np.concatenate([part.ds.ravel() for part in parts])
    if boundary.pin:
        boundary = replace(boundary, field=boundary.pin.traction(x, ds))
    if boundary.total is None:
        values = [_given(boundary, part) for part in parts]
    else:
        field = boundary.total.traction(x, ds)
        values = [with_one(part.x) @ field for part in parts]
    return [_in_basis(model, boundary, *pair) for pair in zip(parts, values, strict=True)]


def bed_data(
    model: Model, batches: Sequence[Batch], trace_on: Callable[[Ints], Floats]
) -> Iterator[BoundaryData]:
    """The tractions of the springs. trace_on: from faces (f,) to their unknowns (f, n d)."""
    for boundary, bed in model.beds:
        for part in face_quadratures(model, batches, boundary.covers):
            u = part.psi @ trace_on(part.faces).reshape(len(part.faces), -1, model.mesh.dim)
            traction = -bed.stiffness(part.faces, part.x, part.normal) @ u[..., None]
            yield _in_basis(model, boundary, part, traction[..., 0])


def face_kinds(
    model: Model, batches: Sequence[Batch], covers: Bools
) -> Iterator[tuple[Batch, Ints, Ints, int, int]]:
    """Each covered face once: a batch, classes and members, their local face, and its degree."""
    for batch in batches:
        covered = covers[batch.faces]
        if covered.any():
            covered &= model.mesh.faces.is_owner(batch.cells, batch.faces)
        for local in np.flatnonzero(covered.any(axis=(0, 1))).tolist():
            degrees = np.where(covered[..., local], batch.face_degrees[..., local], -1)
            for degree in sorted(set(degrees[degrees >= 0].tolist())):
                classes, members = np.nonzero(degrees == degree)
                yield batch, classes, members, local, degree


def face_quadratures(
    model: Model, batches: Sequence[Batch], covers: Bools
) -> Iterator[FaceQuadrature]:
    for batch, classes, members, local, degree in face_kinds(model, batches, covers):
        distinct, shape = np.unique(classes, return_inverse=True)
        face = batch.shapes.take(distinct).on_face(local, data_degree(degree))
        psi = face.values(batch.spaces.basis(face.cell, degree))
        yield FaceQuadrature(
            batch.faces[classes, members, local],
            face.in_cell.x[shape] + batch.origins[classes, members, None],
            (face.normal_ds / face.ds[..., None])[shape],
            face.ds[shape],
            psi if len(psi) == 1 else psi[shape],
        )


def _given(boundary: Boundary, part: FaceQuadrature) -> Floats:
    """(f, q, d)"""
    data = boundary.data(np.moveaxis(part.x, -1, 0), np.moveaxis(part.normal, -1, 0))
    return np.moveaxis(data, 0, -1)


def _in_basis(model: Model, boundary: Boundary, part: FaceQuadrature, data: Floats) -> BoundaryData:
    weighted = data * part.ds[..., None]
    values = part.psi.mT @ weighted
    if boundary.is_support:
        values = np.linalg.inv(integrate(part.ds, part.psi, part.psi)) @ values
    elif boundary.is_load:
        _require_free_axes(model, boundary, part.faces, values)
    moments, magnitudes = (
        with_one(part.x).mT @ weighted,
        np.linalg.norm(weighted, axis=2).sum(axis=1),
    )
    return BoundaryData(boundary, part.faces, values, moments, magnitudes)


def _require_free_axes(model: Model, load: Boundary, faces: Ints, values: Floats) -> None:
    """A support takes its share of a pressure; a traction there would be a mistake."""
    is_held = held_axes(model.held[faces] * ~model.is_rigid[faces], model.mesh.dim)
    wasted = np.argwhere(is_held & (load.total.force != 0 if load.total else values.any(axis=1)))
    if len(wasted) and (load.total or isinstance(load.condition, Traction)):
        face, axis = wasted[0]
        raise InputError(
            f"{load.field.name} acts along {'xyz'[axis]}, which a displacement holds at "
            f"{place(model.mesh.face_centres(faces[[face]])[0])}: make that component 0 or null"
        )
