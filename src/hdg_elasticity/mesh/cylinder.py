"""Whether faces lie on cylinders with one axis, and which. In 2D those are circles."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.patches import patches_of
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.mesh.true_normals import rim_nodes

_OUT_OF_ROUND = 2e-3  # of the radius, beyond the rounding of the nodes
_LEAST_COSINE = 0.8  # between a normal and the radius: a bore of seven facets has 0.9
_STEPS = 8


@dataclass(frozen=True)
class Cylinder:
    centre: Floats  # (d,): on the axis
    across: Floats  # (2, d): orthonormal, and normal to the axis
    is_bore: bool  # or else a shaft

    def into_body(self, x: Floats) -> Floats:
        """(..., d): the unit radius at the points x (..., d), turned towards the material."""
        arms = (x - self.centre) @ self.across.T @ self.across
        return (1 if self.is_bore else -1) * arms / np.linalg.norm(arms, axis=-1, keepdims=True)


def cylinder_of(mesh: Mesh, faces: Ints) -> Cylinder:
    """`faces` are sorted, and on the boundary. The error says why they are no cylinder."""
    patches = patches_of(mesh, faces)
    if not patches.is_curved.all():
        flat = mesh.face_centres(faces[~patches.is_curved][:1])[0]
        raise InputError(f"the face at {place(flat)} is flat, or one of fewer than seven facets")
    nodes = mesh.faces.corners[faces]
    if len(np.unique(nodes)) <= 2**mesh.dim:  # too few to settle a cylinder
        nodes = rim_nodes(mesh, faces)
    patch = np.broadcast_to(patches.labels[:, None], nodes.shape)
    nodes, patch = np.unique([nodes[nodes >= 0], patch[nodes >= 0]], axis=1)
    x, in_patch = mesh.points[nodes], np.equal.outer(patch, np.unique(patch)).astype(float)
    centre, frame = _fitted(x, in_patch, np.linalg.eigh(patches.normals.T @ patches.normals)[1])

    radii = np.linalg.norm((x - centre) @ frame[-2:].T, axis=1)
    means = in_patch @ (radii @ in_patch / in_patch.sum(axis=0))
    excess = np.abs(radii - means) - _OUT_OF_ROUND * means - 2 * mesh.precision.at(x)
    if not excess.max() <= 0:
        worst = excess.argmax()
        raise InputError(
            f"the node at {place(x[worst])} lies {abs(radii[worst] / means[worst] - 1):.1%} of the "
            "radius off the nearest cylinders with one axis"
        )
    bore = Cylinder(centre, frame[-2:], is_bore=True)
    pieces = face_points(mesh, faces, degree=1)
    cosines = np.concatenate([-(bore.into_body(p.x) * p.normal).sum(axis=2) for p in pieces], None)
    if cosines.min() < _LEAST_COSINE and cosines.max() > -_LEAST_COSINE:
        raise InputError("its faces neither all look towards one axis, nor all away from it")
    return Cylinder(centre, frame[-2:], bool(cosines[0] > 0))


def _fitted(x: Floats, in_patch: Floats, axes: Floats) -> tuple[Floats, Floats]:
    """A point of the axis, and a frame whose last two rows are normal to it, by Gauss–Newton.

    With y across the axis and z along it, |y|² = 2 y · (shift + z tilt) + a constant by patch.
    """
    centre, frame, size = x.mean(axis=0), axes.T, np.ptp(x, axis=0).max()
    for step in range(_STEPS):
        z, y = np.hsplit((x - centre) @ frame.T / size, [len(frame) - 2])
        tilts = z * y * (step > 0) if z.size else 0 * y  # a tilt about a wrong centre misleads
        fit = np.linalg.lstsq(np.hstack([2 * y, 2 * tilts, in_patch]), (y**2).sum(axis=1))[0]
        centre = centre + size * fit[:2] @ frame[-2:]
        if z.size:
            frame = np.linalg.qr(np.vstack([frame[0] + fit[2:4] @ frame[1:], frame[1:]]).T).Q.T
    return centre, frame
