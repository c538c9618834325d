"""Check that the supports make sense and hold every part of the body."""

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.checking.parts import parts_of
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.surface import FacePoints, bent_faces, corner_points, face_points, widths
from hdg_elasticity.problem.boundaries import NORMAL, held_projector
from hdg_elasticity.problem.conditions import Symmetry
from hdg_elasticity.problem.model import Model

_FLAT_ENOUGH = 2e-5  # as a share of a face's diameter
# Bounds on how far rounding is taken to turn a normal: without evidence in the digits, and with.
_UNSEEN_TILT, _SEEN_TILT = 2e-3, 5e-2


def check_supports(model: Model) -> None:
    mesh = model.mesh
    for boundary in model.boundaries:
        if isinstance(boundary.condition, Symmetry):
            bent = bent_faces(mesh, np.flatnonzero(boundary.covers), mesh.tolerance, _FLAT_ENOUGH)
            if len(bent):
                raise InputError(
                    f"symmetry on '{boundary.name}' needs flat faces, but {len(bent)} are curved "
                    f"or warped, such as the one at {place(mesh.face_centres(bent[:1])[0])}: "
                    "take them out of the group"
                )

    n_parts, part_of_cell = parts_of(mesh)
    part_of_face = part_of_cell[mesh.faces.cells[:, 0]]
    for part in np.setdiff1d(np.arange(n_parts), part_of_face[model.is_fixed]):
        free = _free_motions(model, np.flatnonzero((model.held != 0) & (part_of_face == part)))
        if not free:
            continue
        what, advice = "the body", "add a displacement or symmetry condition"
        if n_parts > 1:
            cells = np.flatnonzero(part_of_cell == part)
            what = (
                f"the mesh has {n_parts} parts that share no face, and the part with the cell "
                f"at {place(mesh.cell_centres[cells[0]])} ({len(cells)} cells)"
            )
            advice += ", or merge coincident nodes (merge_nodes) if the parts belong together"
        raise InputError(f"{what} is not held against rigid motion ({free}): {advice}")


def rigid_motions(x: Floats) -> Floats:
    """(..., dim, motions): the translations, then the rotations, at points (..., dim)."""
    dim = x.shape[-1]
    motions = np.zeros((*x.shape, dim * (dim + 1) // 2))
    motions[..., :dim] = np.eye(dim)
    for column, (i, j) in enumerate(zip(*np.triu_indices(dim, 1), strict=True), start=dim):
        motions[..., i, column], motions[..., j, column] = -x[..., j], x[..., i]
    return motions


def _free_motions(model: Model, sliding: Ints) -> str:
    """How many rigid motions these faces allow, in words; empty if there is none.

    A motion is free if the faces resist it no more than the rounding of their nodes explains.
    """
    dim = model.mesh.dim
    pieces = list(face_points(model.mesh, sliding, degree=3))
    if not pieces:
        return f"{dim * (dim + 1) // 2} left free"
    x = np.concatenate([piece.x.reshape(-1, dim) for piece in pieces])
    projectors = np.concatenate(
        [held_projector(model.held[p.faces, None], p.normal).reshape(-1, dim, dim) for p in pieces]
    )
    size = np.ptp(x, axis=0).max()
    motions = rigid_motions((x - x.mean(axis=0)) / size)
    n_motions = motions.shape[-1]

    # A tilted normal resists a share of the motion; a shifted point resists a rotation.
    tilt, shift = np.concatenate([_noise(model, piece) for piece in pieces]).T[..., None, None]
    weights = 1 / np.hypot(tilt, shift / size)  # so that exact faces count, however few
    resisted = (weights * projectors @ motions).reshape(-1, n_motions)
    by_shifts = np.linalg.norm(weights * shift / size) * np.eye(n_motions)[dim:]
    explained = np.concatenate([(weights * tilt * motions).reshape(-1, n_motions), by_shifts])
    ratios = np.linalg.svdvals(resisted @ np.linalg.inv(np.linalg.qr(explained, mode="r")))
    n_free = n_motions - int((ratios > 1).sum())

    slides = np.linalg.norm(resisted, axis=0) <= np.linalg.norm(explained, axis=0)
    axes = [axis for axis, is_free in zip("xyz", slides[:dim], strict=False) if is_free]
    sliding_along = f"; it can slide along {' and '.join(axes)}" if axes else ""
    return f"{n_free} left free{sliding_along}" if n_free else ""


def _noise(model: Model, piece: FacePoints) -> Floats:
    """(points, 2): how far rounding may have turned the held direction, and moved the point."""
    mesh, centres = model.mesh, piece.x.mean(axis=1)
    width = widths(corner_points(mesh, piece.faces))
    order = mesh.cell_orders[mesh.faces.cells[piece.faces, 0]]
    seen, unseen = (3 * order * at(centres) / width for at in (mesh.precision.at, mesh.tolerance))
    tilt = np.maximum(np.minimum(seen, _SEEN_TILT), np.minimum(unseen, _UNSEEN_TILT))
    shift = np.minimum(2 * mesh.tolerance(centres), _SEEN_TILT * width)
    tilt[model.held[piece.faces] != NORMAL] = 1e-9  # an axis is exact
    return np.repeat(np.stack([tilt, shift], axis=1), piece.x.shape[1], axis=0)
