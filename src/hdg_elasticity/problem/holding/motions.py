"""The rigid motions that supports leave."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.surface import corner_points, face_points, widths
from hdg_elasticity.mesh.true_normals import TrueNormals
from hdg_elasticity.problem.boundaries import NORMAL, all_axes, held_projector
from hdg_elasticity.problem.holding.yielding import Means
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import rigid_fields, with_one

# Bounds on how far rounding is taken to turn a normal: without evidence in the digits, and with.
_UNSEEN_TILT, _SEEN_TILT = 2e-3, 5e-2
_OFF_CENTRE = 2e-2  # how far facets may move a centroid, as a share of the faces' extent
_EXACT = 1e-9  # the tilt of an axis


@dataclass(frozen=True)
class HeldPoints:
    x: Floats  # (p, d)
    projectors: Floats  # (p, d, d): onto the held directions
    tilt: Floats  # (p,): how far rounding or faceting may have turned those
    shift: Floats  # (p,): how far rounding may have moved the point


def on_faces(model: Model, is_of_part: Bools) -> Iterator[HeldPoints]:
    """Of supports and beds. is_of_part: by face."""
    faces = np.flatnonzero((model.held != 0) & ~model.is_rigid & is_of_part)
    yield from _held(model, faces, model.held, model.true_normals)
    for boundary, bed in model.beds:
        held = NORMAL if 0 in (bed.normal, bed.tangential) else all_axes(model.mesh.dim)
        faces = np.flatnonzero(boundary.covers & is_of_part)
        for own in _held(model, faces, np.full_like(model.held, held), bed.true_normals):
            others = np.eye(model.mesh.dim) - own.projectors
            yield own if bed.normal else replace(own, projectors=others)


def _held(
    model: Model, faces: Ints, held: Ints, true_normals: TrueNormals | None
) -> Iterator[HeldPoints]:
    mesh = model.mesh
    for piece in face_points(mesh, faces, degree=3):
        centres, width = piece.x.mean(axis=1), widths(corner_points(mesh, piece.faces))
        order = mesh.cell_orders[mesh.faces.cells[piece.faces, 0]]
        seen, unseen = (
            3 * order * at(centres) / width for at in (mesh.precision.at, mesh.tolerance)
        )
        tilt, normal = (
            np.maximum(np.minimum(seen, _SEEN_TILT), np.minimum(unseen, _UNSEEN_TILT)),
            piece.normal,
        )
        # Rounding has not turned a normal that lies along an axis.
        tilt[(np.sort(np.abs(normal), axis=2)[..., -2] < _EXACT).all(axis=1)] = _EXACT
        if true_normals is not None:
            normal = true_normals.at(piece.faces, piece.x, normal)
            tilt = np.maximum(tilt, np.minimum(true_normals.doubt[piece.faces], _SEEN_TILT))
        tilt[held[piece.faces] != NORMAL] = _EXACT
        yield HeldPoints(
            piece.x.reshape(-1, mesh.dim),
            held_projector(held[piece.faces, None], normal).reshape(-1, mesh.dim, mesh.dim),
            np.repeat(tilt, piece.x.shape[1]),
            np.repeat(_shift(model, piece.faces), piece.x.shape[1]),
        )


def on_pins(model: Model, is_of_part: Bools) -> Iterator[HeldPoints]:
    """is_of_part: by face."""
    for pin in model.pins:
        places, faces = pin.touching[is_of_part[pin.touching[:, 1]]].T
        projectors = pin.axes[places, :, None] * np.eye(model.mesh.dim)
        for vertices in pin.places[places].T if len(places) else ():
            x, tilt = model.mesh.points[vertices], np.full(len(places), _EXACT)
            yield HeldPoints(x, projectors, tilt, _shift(model, faces))


def _shift(model: Model, faces: Ints) -> Floats:
    corners = corner_points(model.mesh, faces)
    return np.minimum(2 * model.mesh.tolerance(corners.mean(axis=1)), _SEEN_TILT * widths(corners))


def free_motions(held: Sequence[HeldPoints], centre: Floats, size: float) -> tuple[Floats, str]:
    """Linear fields (n, 1 + d, d) of about unit size on a part, and the axes along which it slides.

    A motion is free if the points resist it no more than their rounding explains.
    """
    dim = len(centre)
    if not held:
        return unit_motions(centre, size), "xyz"[:dim]
    x, projectors, tilt, shift = (
        np.concatenate(p) for p in zip(*(vars(h).values() for h in held), strict=True)
    )
    spread = np.ptp(x, axis=0).max() or size
    fields = unit_motions(x.mean(axis=0), spread)
    motions, n = np.moveaxis(with_one(x) @ fields, 0, -1), len(fields)  # (p, d, n)

    # A tilted normal resists a share of the motion; a shifted point resists a rotation.
    tilt, shift = tilt[:, None, None], shift[:, None, None] / spread
    weights = 1 / np.hypot(tilt, shift)  # so that exact faces count, however few
    resisted = (weights * projectors @ motions).reshape(-1, n)
    by_shifts = np.linalg.norm(weights * shift) * np.eye(n)[dim:]
    explained = np.concatenate([(weights * tilt * motions).reshape(-1, n), by_shifts])
    n_held = (
        np.linalg.svdvals(resisted @ np.linalg.inv(np.linalg.qr(explained, mode="r"))) > 1
    ).sum()
    least_resisted = np.linalg.svd(np.linalg.qr(resisted, mode="r")).Vh[n_held:]

    slides = np.linalg.norm(resisted, axis=0) <= np.linalg.norm(explained, axis=0)
    axes = "".join(axis for axis, is_free in zip("xyz", slides[:dim], strict=False) if is_free)
    free = np.tensordot(least_resisted, fields, 1)
    # The same motions, orthonormal on the part and not on its supports.
    values = with_one(centre + size * np.vstack([np.eye(dim), -np.eye(dim)]) / 2) @ free
    triangle = np.linalg.qr(values.reshape(len(free), 2 * dim * dim).T, mode="r")
    return np.tensordot(np.linalg.inv(triangle).T, free, 1), axes


def left_by_means(means: Sequence[Means], motions: Floats, size: float) -> Floats:
    """Of motions with about unit size on a part of that size, those that the means do not stop."""
    _, levers, directions = np.linalg.svd(np.vstack([own.of(motions) for own in means]))
    n_held = (levers * size > _OFF_CENTRE * min(own.extent for own in means)).sum()
    return np.tensordot(directions[n_held:], motions, 1)


def unit_motions(centre: Floats, size: float) -> Floats:
    fields = rigid_fields(centre)
    fields[len(centre) :] /= size
    return fields
