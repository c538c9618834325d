"""Faces that move as one, and the supports at their rims, which hold them too.

The trace is discontinuous from face to face. So a plane of symmetry would not of itself keep the
rigid face that it cuts from sliding through it: *ties* at the shared vertices do.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.surface import corner_points, face_points
from hdg_elasticity.problem.boundaries import Boundary, held_projector
from hdg_elasticity.problem.conditions import Symmetry
from hdg_elasticity.problem.holding.motions import unit_motions
from hdg_elasticity.problem.holding.pins import PARALLEL
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one, work


@dataclass(frozen=True)
class RigidFace:
    boundary: Boundary
    motion: Floats  # (1 + d, d): at first what the ties give it, and after a solve all of it
    modes: Floats  # (n, 1 + d, d): the motions that the ties leave
    ties: list[str]  # (r,): the support of each
    moments: Floats  # (r, 1 + d, d): of a unit force in each
    weights: Floats  # (r, 1 + d, d): a load's work on these gives the least forces that equal it

    def shares(self, total: Floats) -> Iterator[tuple[str, Floats]]:
        """Of the moments that hold the face, those that each tie exerts."""
        return zip(self.ties, work(total, self.weights)[:, None, None] * self.moments, strict=True)


def rigid_faces(model: Model) -> list[RigidFace]:
    """By name."""
    mesh, rigid = model.mesh, sorted(model.rigid_boundaries, key=lambda own: own.name)
    vertices = [np.setdiff1d(mesh.faces.corners[own.covers], -1) for own in rigid]
    for (first, ours), (second, theirs) in combinations(zip(rigid, vertices, strict=True), 2):
        if len(shared := np.intersect1d(ours, theirs)):
            raise InputError(
                f"the rigid faces '{first.name}' and '{second.name}' touch at "
                f"{place(mesh.points[shared[0]])}: make them one group, or leave a gap"
            )
    return [_tied(model, *pair) for pair in zip(rigid, vertices, strict=True)]


def _tied(model: Model, rigid: Boundary, vertices: Ints) -> RigidFace:
    points, d = model.mesh.points[vertices], model.mesh.dim
    fields = unit_motions(points.mean(axis=0), np.ptp(points, axis=0).max())
    ties = list(_ties(model, vertices))
    names = [name for name, *_ in ties]
    moments = np.reshape([np.outer(with_one(x), along) for _, x, along, _ in ties], (-1, 1 + d, d))
    values, rows = np.array([value for *_, value in ties]), work(moments, fields)
    # Rows of zeros make sure of a full set of singular vectors.
    _, sizes, directions = np.linalg.svd(np.vstack([rows, 0 * np.eye(len(fields))]), False)
    inverse = np.linalg.pinv(rows, PARALLEL)
    misfit = np.abs(rows @ inverse @ values - values)
    if misfit.max(initial=0) > PARALLEL * np.abs(values).max(initial=0):
        name, x, *_ = ties[misfit.argmax()]
        raise InputError(
            f"the rigid face '{rigid.name}' cannot follow the displacement of '{name}', which it "
            f"touches at {place(x)}: leave a gap between them"
        )
    modes = np.tensordot(directions[sizes <= PARALLEL * sizes[0]], fields, 1)
    weights = np.tensordot(inverse.T, fields, 1)
    return RigidFace(rigid, np.tensordot(values, weights, 1), modes, names, moments, weights)


def _ties(model: Model, vertices: Ints) -> Iterator[tuple[str, Floats, Floats, float]]:
    """A support, a point, a direction that it holds there, and the displacement along that."""
    mesh, size = model.mesh, np.ptp(model.mesh.points[vertices], axis=0).max()
    is_shared = np.isin(mesh.faces.corners, vertices)
    for support in (own for own in model.boundaries if own.is_support and not own.is_rigid):
        for piece in face_points(mesh, np.flatnonzero(support.covers & is_shared.any(axis=1)), 1):
            x = corner_points(mesh, piece.faces)
            normal = np.broadcast_to(piece.normal[:, :1], x.shape)
            if model.true_normals is not None:
                normal = model.true_normals.at(piece.faces, x, normal)
            x, normal = x[is_shared[piece.faces]], normal[is_shared[piece.faces]]
            if isinstance(support.condition, Symmetry):
                # A rigid face goes on through a mirror, so it cannot even hinge: tie a whole plane.
                steps = size * np.linalg.svd(normal[:, None]).Vh[:, 1:]  # within the plane
                x = np.concatenate([x[:, None] + steps, x[:, None] - steps], axis=1)
                x, normal = x.reshape(-1, mesh.dim), np.repeat(normal, x.shape[1], axis=0)
            projectors = held_projector(support.held, normal)
            for at, rows, u in zip(x, projectors, support.field(x.T).T, strict=True):
                yield from ((support.name, at, row, row @ u) for row in rows if row.any())
