"""The pressure of a pin: along the radius, and as the cosine on the half that it pushes."""

from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number
from hdg_elasticity.mesh.cylinder import Cylinder, cylinder_of
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import face_points, surface_quadrature
from hdg_elasticity.problem.conditions import Bearing
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.problem.statics import numbers

_ALIGNED = 3e-3  # the sine of an angle that typed digits and rounded nodes explain
_MOST_SKEW = 0.5  # beyond it the pressure is no longer like a cosine; at 1 it would pull


@dataclass(frozen=True)
class PinLoad:
    """At the angle θ from the force, the pressure is cos θ (a + b sin θ).

    b is zero on a whole bore. It keeps the total along the force where a keyway, say, or the
    quadrature makes the two sides unequal.
    """

    name: str
    cylinder: Cylinder
    directions: Floats  # (2, d): of the force, and sideways
    size: float  # in 2D, per unit thickness
    is_halved: bool = False  # by a plane of symmetry, which takes the sideways force

    def traction(self, x: Floats, ds: Floats) -> Field:
        """The one that has the pin's force in this quadrature."""
        cosine, sine = self.directions @ self.cylinder.into_body(x).T
        weights = ds * np.maximum(cosine, 0)
        (along, skew), (drift, spread) = np.array([cosine, sine]) * weights @ _terms(sine)
        ratio = 0.0 if self.is_halved else -drift / (spread or 1)
        if self.size and (abs(ratio) > _MOST_SKEW or along <= _ALIGNED * ds.sum()):
            raise InputError(
                f"{self.name} needs the half of the cylinder that the pin pushes, towards "
                f"{place(self.directions[0])}, but the group lacks much of it: add those faces, "
                "or give the cut beside them a symmetry condition"
            )
        amounts = np.array([1, ratio]) * (self.size and self.size / (along + ratio * skew))

        def at(*coordinates: Floats) -> Floats:
            radial = self.cylinder.into_body(np.stack(coordinates, axis=-1)).T
            cosine, sine = self.directions @ radial
            return np.asarray(np.maximum(cosine, 0) * (_terms(sine) @ amounts) * radial)

        return Field(self.name, x.shape[1], at)

    def beside(self, mesh: Mesh, faces: Ints, mirrors: Ints) -> "PinLoad":
        """mirrors: the faces with a support that may stand for a plane of symmetry."""
        corners = mesh.faces.corners[faces]
        touching = mirrors[np.isin(mesh.faces.corners[mirrors], corners[corners >= 0]).any(axis=1)]
        sideways = self.directions[1]
        offsets = (
            np.abs([(piece.x - self.cylinder.centre) @ sideways, piece.normal @ self.directions[0]])
            for piece in face_points(mesh, touching, degree=2)
        )
        limits = _ALIGNED * np.array([[np.ptp(mesh.points[corners[:, -1]] @ sideways)], [1]])
        is_cut = any((own.max(axis=2) <= limits).all(axis=0).any() for own in offsets)
        sines = self.cylinder.into_body(surface_quadrature(mesh, faces, 1)[0]) @ sideways
        return replace(self, is_halved=is_cut and sines.min() * sines.max() > 0)


def _terms(sine: Floats) -> Floats:
    return np.column_stack([np.ones_like(sine), sine])


def pin_load(mesh: Mesh, faces: Ints, given: Bearing, name: str, thickness: float) -> PinLoad:
    if given.value is None:
        raise InputError(f"{name} needs a force")
    force = numbers(given.value, mesh.dim, name)
    try:
        cylinder = cylinder_of(mesh, faces)
    except InputError as error:
        raise InputError(
            f"{name} needs a cylindrical face, or several that share an axis, but {error}"
        ) from None
    across = cylinder.across @ force
    axial, size = force - across @ cylinder.across, float(np.linalg.norm(across))
    if np.linalg.norm(axial) > _ALIGNED * size:
        raise InputError(
            f"{name} has the part {place(axial * (abs(axial) > 1e-9 * abs(force).max()))} along "
            "the axis of the cylinder, which a pin's pressure cannot exert: give that as a force"
        )
    cosine, sine = across / size if size else (1.0, 0.0)
    directions = np.array([[cosine, sine], [-sine, cosine]]) @ cylinder.across
    factor = finite_number(given.factor, f"the factor of {name}")
    return PinLoad(name, cylinder, directions, factor * size / thickness)
