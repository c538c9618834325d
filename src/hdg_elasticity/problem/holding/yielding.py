"""Supports that let their faces deform: beds, and those that hold only a face's mean motion."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import surface_quadrature
from hdg_elasticity.mesh.true_normals import TrueNormals, true_normals
from hdg_elasticity.problem.conditions import Mean, Spring
from hdg_elasticity.problem.statics import Total, motion_at, numbers


@dataclass(frozen=True)
class Bed:
    """A `Spring`, checked."""

    normal: float
    tangential: float
    true_normals: TrueNormals | None  # so that facets do not stop a shaft from turning

    def stiffness(self, faces: Ints, x: Floats, normal: Floats) -> Floats:
        """(f, q, d, d): minus the traction over the displacement, at points (f, q, d)."""
        if self.true_normals is not None:
            normal = self.true_normals.at(faces, x, normal)
        on_normal = normal[..., :, None] * normal[..., None, :]
        return self.normal * on_normal + self.tangential * (np.eye(x.shape[-1]) - on_normal)


def bed_of(mesh: Mesh, faces: Ints, given: Spring, name: str) -> Bed:
    parts = given.normal, given.tangential
    if (given.value is None) == all(part is None for part in parts):
        raise InputError(f"{name} needs one stiffness, or else a normal and a tangential one")
    normal, tangential = (
        0.0 if part is None else finite_number(part, name)
        for part in (parts if given.value is None else (given.value,) * 2)
    )
    if min(normal, tangential) < 0 or max(normal, tangential) == 0:
        raise InputError(f"{name} must have a positive stiffness, and no negative one")
    return Bed(normal, tangential, None if normal == tangential else true_normals(mesh, faces))


@dataclass(frozen=True)
class Means:
    """A `Mean`, checked. Rotations count times `extent`, so that all its motions are lengths."""

    held: Ints  # (r,): among the translations, and then the rotations
    values: Floats  # (r,)
    centroid: Floats
    extent: float

    def of(self, fields: Floats) -> Floats:
        """(r, n): how far each of the rigid motions (n, 1 + d, d) moves what is held."""
        displacement, rotation = motion_at(fields, self.centroid)
        return np.hstack([displacement, self.extent * rotation]).T[self.held]

    def total(self, forces: Floats) -> Total:
        """The load that does the work `forces` (r,) times the held motions."""
        d = len(self.centroid)
        amounts = np.zeros(d * (d + 1) // 2)
        amounts[self.held] = forces
        return Total(amounts[:d], self.extent * amounts[d:], None)


def means_of(mesh: Mesh, faces: Ints, given: Mean, name: str) -> Means:
    x, ds = surface_quadrature(mesh, faces, 2 * mesh.order + 1)
    extent, held, values = float(np.ptp(x, axis=0).max()), [], []
    for word, own, size, scale in (
        ("displacement", given.displacement, mesh.dim, 1.0),
        ("rotation", given.rotation, 2 * mesh.dim - 3, extent),
    ):
        values += list(scale * numbers(own, size, f"the {word} of {name}"))
        entries = [None] * size if own is None else np.ravel(np.array(own, dtype=object))
        held += [entry is not None for entry in entries]
    if not any(held):
        raise InputError(f"{name} would do nothing: it leaves every component free")
    return Means(np.flatnonzero(held), np.array(values)[held], ds @ x / ds.sum(), extent)
