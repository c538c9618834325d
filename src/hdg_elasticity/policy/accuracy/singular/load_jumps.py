"""Where a load ends, no single stress may fit the tractions on both sides of a rim."""

from collections.abc import Callable

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.surface import corner_points, widths
from hdg_elasticity.policy.accuracy.singular.wedges import Wedge
from hdg_elasticity.problem.boundaries import Boundary
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one

_NEGLIGIBLE = 0.02  # of the traction nearby


class LoadJumps:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.loads = [(b, _traction(model, b)) for b in model.boundaries if not b.is_support]

    def at(self, wedge: Wedge) -> tuple[float, bool]:
        """The misfit, and whether it is one of shear on a smooth face.

        That gives a stress that grows as log r. Any other stays bounded, but depends on the
        direction from which the rim is approached.
        """
        if wedge.ends is None or self.model.held[list(wedge.ends)].any():
            return 0.0, False
        angle, frame, size = sum(wedge.angles), wedge.frame, 0.0
        normals = np.array([-frame[1], np.cos(angle) * frame[1] - np.sin(angle) * frame[0]])
        tractions = np.zeros_like(normals)
        for load, traction in self.loads:
            for side in np.flatnonzero(load.covers[list(wedge.ends)]):
                centre = self.model.mesh.face_centres(np.array([wedge.ends[side]]))[0]
                tractions[side] += traction(wedge.x, normals[side])
                size = max(size, float(np.linalg.norm(traction(centre, normals[side]))))
        if angle == np.pi:
            jump = tractions[0] - tractions[1]
            shear = float(np.linalg.norm(jump - (jump @ normals[0]) * normals[0]))
            misfit = float(np.linalg.norm(jump))
        else:
            shear, misfit = 0.0, abs(tractions[0] @ normals[1] - tractions[1] @ normals[0])
        return misfit * (misfit > _NEGLIGIBLE * size), bool(shear > _NEGLIGIBLE * size)


def _traction(model: Model, load: Boundary) -> Callable[[Floats, Floats], Floats]:
    """From a point and its normal. That of a total force is rough, as it needs a quadrature."""
    if load.total is None:
        return lambda x, normal: np.ravel(load.data(x[:, None], normal[:, None]))
    corners = corner_points(model.mesh, np.flatnonzero(load.covers))
    areas = diameters(corners) * (widths(corners) / 2 if model.mesh.dim == 3 else 1)
    count = corners.shape[1]
    field = load.total.traction(np.concatenate(corners), np.repeat(areas / count, count))
    return lambda x, _: with_one(x) @ field
