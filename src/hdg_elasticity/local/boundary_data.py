"""Boundary values in the trace basis."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.shapes import integrate
from hdg_elasticity.local.spaces import data_degree
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.problem.boundaries import Boundary, held_axes
from hdg_elasticity.problem.conditions import Symmetry, Traction
from hdg_elasticity.problem.model import Model


@dataclass(frozen=True)
class BoundaryData:
    boundary: Boundary
    faces: Ints  # (f,)
    values: Floats  # (f, n, d): the L2 projection of a displacement, or ⟨ψ, g⟩ for a load
    resultants: Floats  # (f, d): ∫ g


def boundary_data(model: Model, batch: Batch) -> Iterator[BoundaryData]:
    # A group may hold interior faces, and those must count once.
    is_owner = model.mesh.faces.is_owner(batch.cells, batch.faces)
    for boundary in model.boundaries:
        if isinstance(boundary.condition, Symmetry):
            continue
        covered = boundary.covers[batch.faces] & is_owner
        for local in np.flatnonzero(covered.any(axis=(0, 1))).tolist():
            degrees = batch.face_degrees[..., local] * covered[..., local]
            for degree in sorted(set(degrees[degrees > 0].tolist())):
                yield _on_faces(model, boundary, batch, degrees == degree, local, degree)


def _on_faces(
    model: Model, boundary: Boundary, batch: Batch, chosen: Bools, local: int, degree: int
) -> BoundaryData:
    """On the face `local` of the chosen cells (c, m), which has this degree in all of them."""
    classes, members = np.nonzero(chosen)
    distinct, shape = np.unique(classes, return_inverse=True)
    face = batch.shapes.take(distinct).on_face(local, data_degree(degree))
    psi = face.values(batch.spaces.basis(face.cell, degree))
    x = face.in_cell.x[shape] + batch.origins[classes, members, None]
    normal = (face.normal_ds / face.ds[..., None])[shape]
    data = boundary.data(np.moveaxis(x, -1, 0), np.moveaxis(normal, -1, 0))
    weighted = np.moveaxis(data * face.ds[shape], 0, -1)
    values = (psi if len(psi) == 1 else psi[shape]).swapaxes(1, 2) @ weighted
    faces = batch.faces[classes, members, local]
    if boundary.is_support:
        values = np.linalg.inv(integrate(face.ds, psi, psi))[shape] @ values
    else:
        values *= _free_axes(model, boundary, faces, values)[:, None]
    return BoundaryData(boundary, faces, values, weighted.sum(axis=1))


def _free_axes(model: Model, load: Boundary, faces: Ints, values: Floats) -> Bools:
    """(f, d). A support takes its share of a pressure; a traction there would be a mistake."""
    is_held = held_axes(model.held[faces], model.mesh.dim)
    wasted = np.argwhere(is_held & values.any(axis=1))
    if len(wasted) and isinstance(load.condition, Traction):
        face, axis = wasted[0]
        raise InputError(
            f"{load.field.name} acts along {'xyz'[axis]}, which a displacement holds at "
            f"{place(model.mesh.face_centres(faces[[face]])[0])}: make that component 0 or null"
        )
    return ~is_held
