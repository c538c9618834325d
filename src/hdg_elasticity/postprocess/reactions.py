"""What the supports exert on the body: the integral of the numerical traction, minus eq. (29)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.local.holding.constraints import Rows
from hdg_elasticity.local.integrals import matrix_faces
from hdg_elasticity.local.shapes import FacePoints, expand
from hdg_elasticity.mesh.surface import surface_quadrature
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.boundaries import NORMAL, Boundary, held_axes, held_projector
from hdg_elasticity.problem.statics import motion_at, with_one, work


@dataclass(frozen=True)
class _Sides:
    """One face of each of some cells, which are the classes of `solved`."""

    solved: SolvedBatch
    points: FacePoints
    faces: Ints  # (c,)
    forces: Floats  # (c, q, d): σ n − τ (u − û), times the weights


def reactions(fields: DiscreteFields) -> dict[str, Floats]:
    """(1 + d, d) by group: its moments, as in `statics`."""
    model, d = fields.model, fields.model.mesh.dim
    supports = [b for b in model.boundaries if b.is_support and not b.is_rigid]
    names = [b.name for b in model.boundaries if not (b.is_load or b.is_rigid)]
    names += [pin.name for pin in model.pins]
    totals = {name: np.zeros((1 + d, d)) for name in names}
    for support in supports:
        totals[support.name] += _of_plain_faces(fields, support)
    for data in (data for data in fields.face_loads if not data.boundary.is_load):
        totals[data.boundary.name] += data.moments.sum(axis=0)  # of springs and means
    for rigid in (rigid for rigid in fields.holding.rigid if rigid.ties):
        for name, moments in rigid.shares(_of_plain_faces(fields, rigid.boundary)):
            totals[name] += moments
    for face, rows, moments in constraint_forces(fields):
        if rows.support is not None:
            totals[rows.support] += moments
        for support in (s for s in supports if s.covers[face]):  # which was given that too
            held = np.eye(d) if support.held == NORMAL else np.diag(held_axes(support.held, d))
            totals[support.name] -= moments @ fields.holding.constraints[face].plain @ held
    for anchored in fields.holding.anchored:
        if pins := anchored.idle:  # statics gives them what little the loads leave
            left_over = work(anchored.imbalance.total, anchored.motions)
            forces = -np.linalg.lstsq(pins.of(anchored.motions).T, left_over)[0]
            for name, x, axis, force in zip(pins.names, pins.x, pins.axes, forces, strict=True):
                totals[name][:, axis] += force * with_one(x)
    return {name: model.thickness * total for name, total in totals.items()}


def rigid_motions(fields: DiscreteFields) -> dict[str, dict[str, Floats]]:
    """By group: the rotation, and the displacement `at` the point of its force or its centroid."""
    found, mesh = {}, fields.model.mesh
    for face in fields.holding.rigid:
        name = face.boundary.name
        x, ds = surface_quadrature(mesh, np.flatnonzero(face.boundary.covers), 2 * mesh.order + 1)
        points = (b.total.at for b in fields.model.boundaries if b.name == name and b.total)
        at = next((point for point in points if point is not None), ds @ x / ds.sum())
        displacement, rotation = motion_at(face.motion, at)
        found[name] = {"displacement": displacement, "rotation": rotation.squeeze()[()], "at": at}
    return found


def _of_plain_faces(fields: DiscreteFields, support: Boundary) -> Floats:
    """Of the faces that it holds along axes or a flat normal."""
    model, d, covers = fields.model, fields.model.mesh.dim, support.covers
    if model.true_normals is not None:
        covers = covers & ~model.true_normals.is_round
    total, held = np.zeros((1 + d, d)), np.zeros((len(covers), d, d))
    for sides in _sides(fields, covers):
        arms = with_one(sides.points.in_cell.x + sides.solved.batch.origins)
        own = held_projector(support.held, sides.points.normal_ds.sum(axis=1))
        held[sides.faces] = own * covers[sides.faces, None, None]
        total += (arms.mT @ sides.forces @ held[sides.faces]).sum(axis=0)
    # The part of a pressure that goes straight into the support never reaches a cell.
    for load in fields.face_loads:
        total -= (load.moments @ held[load.faces]).sum(axis=0)
    return total


def constraint_forces(fields: DiscreteFields) -> Iterator[tuple[int, Rows, Floats]]:
    """A face, one of its sets of rows, and the moments of what those exert."""
    is_own = fields.model.has_own_constraint
    forces: dict[int, Floats | float] = defaultdict(float)
    for sides in _sides(fields, is_own):
        degrees = sides.solved.batch.face_degrees[:, 0, sides.points.face] * is_own[sides.faces]
        for degree in set(degrees.tolist()) - {0}:
            psi = sides.points.values(sides.solved.spaces.basis(sides.points.cell, degree))
            tested, chosen = psi.mT @ sides.forces, degrees == degree
            for face, own in zip(sides.faces[chosen].tolist(), tested[chosen], strict=True):
                forces[face] += own
    for load in fields.face_loads:
        for index in np.flatnonzero(is_own[load.faces]):
            forces[int(load.faces[index])] -= load.values[index]
    for face, constraint in fields.holding.constraints.items():
        for rows, moments in constraint.shares(np.asarray(forces[face])):
            yield face, rows, moments


def _sides(fields: DiscreteFields, covers: Bools) -> Iterator[_Sides]:
    """They include every side of the covered faces."""
    for whole in fields.batches if covers.any() else ():
        touching = np.nonzero(covers[whole.batch.faces].any(axis=2))
        if not len(touching[0]):
            continue
        solved = whole.take(*touching)
        batch, spaces = solved.batch, solved.spaces
        ends = np.cumsum(spaces.trace_sizes(batch.shapes.cell))
        traces = np.split(solved.fields.trace, ends[:-1], axis=-1)
        for points, trace in zip(matrix_faces(batch.shapes, spaces), traces, strict=True):
            faces = batch.faces[:, 0, points.face]
            if covers[faces].any():
                stress = solved.stress(points.in_cell)[:, 0][:, voigt.INDEX[batch.dim]]
                psi = points.values(spaces.trace(batch.shapes.cell, points.face))
                jump = solved.u(points.in_cell) - expand(trace, psi)
                forces = np.einsum("cikq,cqk->cqi", stress, points.normal_ds)
                forces -= (batch.tau_on(points.face) @ jump[:, 0]).mT * points.ds[..., None]
                yield _Sides(solved, points, faces, forces)
