"""The loads, temperature and prescribed displacements at the rim of a wedge."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import hypot

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.policy.accuracy.singular.wedges import Wedge
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.boundaries import NORMAL, Boundary
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one

_INSIDE = 1e-5  # of the way to a face's centre: a formula need not hold beyond its own faces


@dataclass(frozen=True)
class RimLoads:
    """Vectors are in the wedge's frame."""

    tractions: Floats  # (sectors + 1, d): on the borders of the sectors, thermal ones included
    displacements: Floats  # (2, d): as prescribed at both ends, and else zero
    slopes: Floats  # (2, d): theirs, away from the rim
    stress: float  # the size of the stresses that these ask for nearby
    motion: float  # and of the displacements


class Loads:
    def __init__(self, model: Model, displacement: Floats | None) -> None:
        self.model, self._displacement = model, displacement
        self._data = [(b, _data(model, b)) for b in model.boundaries if b.held != NORMAL]

    def at(self, wedge: Wedge) -> RimLoads:
        model, d = self.model, self.model.mesh.dim
        theta = np.cumsum([0, *wedge.angles])
        radial = np.column_stack([np.cos(theta), np.sin(theta)]) @ wedge.frame[:2]
        tangential = np.column_stack([-np.sin(theta), np.cos(theta)]) @ wedge.frame[:2]
        tractions, stress = self._thermal(wedge, tangential)
        (displacements, slopes), motion = np.zeros((2, 2, d)), 0.0
        for end, face in zip((0, -1), wedge.ends or (), strict=False):
            arm = model.mesh.face_centres(np.array([face]))[0] - wedge.x
            x, step = wedge.x + _INSIDE * arm, _INSIDE * np.linalg.norm(arm)
            normal = tangential[end] * (1 if end else -1)
            for boundary, data in self._data:
                if not boundary.covers[face]:
                    continue
                here, size = data(x, normal), hypot(*data(wedge.x + arm, normal))
                if boundary.bed and self._displacement is not None:
                    bed = boundary.bed.stiffness(
                        np.array([face]), x[None, None], normal[None, None]
                    )
                    here = -bed[0, 0] @ self._displacement[wedge.rim].mean(axis=0)
                if boundary.is_support:
                    displacements[end] += here
                    slopes[end] += (data(x + step * radial[end], normal) - here) / step
                    motion = max(motion, size)
                    young = model.laws[wedge.materials[end]].young
                    stress = max(stress, young * hypot(*slopes[end]))
                    stress = max(stress, young * size / model.mesh.length)
                else:
                    tractions[end] += here
                    stress = max(stress, size, hypot(*here))
        turn = wedge.frame.T
        return RimLoads(tractions @ turn, displacements @ turn, slopes @ turn, stress, motion)

    def extent_at(self, wedge: Wedge) -> float:
        """The size of the smallest group of faces that has a condition there."""
        sizes = (size for b, size in self._extents if b.covers[list(wedge.ends or ())].any())
        return min(sizes, default=self.model.mesh.length)

    @cached_property
    def _extents(self) -> list[tuple[Boundary, float]]:
        mesh, extents = self.model.mesh, []
        for boundary, _ in self._data:
            area = sum(
                own.ds.sum() for own in face_points(mesh, np.flatnonzero(boundary.covers), 2)
            )
            extents.append((boundary, float(area ** (1 / (mesh.dim - 1)))))
        return extents

    def _thermal(self, wedge: Wedge, tangential: Floats) -> tuple[Floats, float]:
        """A heated sector pushes on both of its borders."""
        model, tractions = self.model, np.zeros_like(tangential)
        if model.temperature is None:
            return tractions, 0.0
        temperature, size = model.temperature(wedge.x[:, None]).item(), 0.0
        for sector, law in enumerate(model.laws[material] for material in wedge.materials):
            stress = temperature * (law.root @ law.swelling)[voigt.INDEX[model.mesh.dim]]
            tractions[sector : sector + 2] += tangential[sector : sector + 2] @ stress * [[-1], [1]]
            strain = np.linalg.solve(law.root, temperature * law.swelling)
            size = max(size, law.mu * np.abs(strain).max())
        return tractions, size


def _data(model: Model, boundary: Boundary) -> Callable[[Floats, Floats], Floats]:
    """From a point and its normal."""
    if boundary.total is None:
        return lambda x, normal: np.ravel(boundary.data(x[:, None], normal[:, None]))
    pieces = list(face_points(model.mesh, np.flatnonzero(boundary.covers), 2 * model.mesh.order))
    x = np.concatenate([piece.x.reshape(-1, model.mesh.dim) for piece in pieces])
    field = boundary.total.traction(x, np.concatenate([piece.ds.ravel() for piece in pieces]))
    return lambda x, _: with_one(x) @ field
