"""Pose the boundary value problem that a known displacement solves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Bools
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.mesh import Groups, Mesh
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.conditions import Condition, Displacement, StressTraction
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.problem.materials.isotropic import Material
from hdg_elasticity.problem.materials.keys import AnyMaterial
from hdg_elasticity.problem.problem import Problem


@dataclass(frozen=True)
class ExactSolution:
    formulas: Mapping[str, Callable[..., Any]]  # of the coordinates and, if isotropic, λ and μ
    material: AnyMaterial
    plane: str | None

    def function(self, quantity: str) -> Callable[..., Any]:
        moduli = self.material.lame(self.plane) if isinstance(self.material, Material) else ()
        return lambda *x: self.formulas[quantity](*x, *moduli)

    def u_and_strain(self, dim: int) -> Field:
        size = dim + voigt.n_components(dim)
        return Field("the exact solution", size, self.function("u_and_strain"))

    def problem(
        self, mesh: Mesh, loaded_base: bool, traction_on: Sequence[str | int] = ()
    ) -> Problem:
        """Tractions on those groups or, with `loaded_base`, in the plane x_d = 0; u elsewhere."""
        boundary = mesh.faces.boundary
        is_loaded = _in_plane(mesh, -1, 0.0) & loaded_base
        for name in traction_on:
            is_loaded |= _on_group(mesh, name)
        if is_loaded.all():
            raise InputError("traction_on covers the whole boundary, so nothing holds the body")
        groups = Groups("face").plus("held", boundary[~is_loaded])
        conditions: dict[str, Condition] = {"held": Displacement(self.function("u"))}
        if is_loaded.any():
            groups = groups.plus("loaded", boundary[is_loaded])
            conditions["loaded"] = StressTraction(self.function("stress"))
        mesh = replace(mesh, face_groups=groups)
        force = self.function("force")
        temperature = self.function("temperature") if "temperature" in self.formulas else None
        return Problem(mesh, self.material, conditions, force, self.plane, temperature=temperature)


def _on_group(mesh: Mesh, name: str | int) -> Bools:
    """(boundary faces,). Where the mesh has no xmin or the like, that is a side of its box."""
    sides = [letter + end for letter in "xyz"[: mesh.dim] for end in ("min", "max")]
    if name in sides and name not in mesh.face_groups.members:
        axis, is_max = divmod(sides.index(str(name)), 2)
        along = mesh.points[:, axis]
        is_member = _in_plane(mesh, axis, along.max() if is_max else along.min())
    else:
        is_member = np.isin(mesh.faces.boundary, mesh.face_groups.find(name))
    if not is_member.any():
        raise InputError(f"traction_on: no face of the boundary lies on '{name}'")
    return is_member


def _in_plane(mesh: Mesh, axis: int, position: float) -> Bools:
    corners = mesh.faces.corners[mesh.faces.boundary]
    is_near = np.abs(mesh.points[corners, axis] - position) <= 1e-9 * mesh.length
    return np.asarray((is_near | (corners < 0)).all(axis=1))
