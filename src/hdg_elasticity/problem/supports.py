"""Check that the supports make sense and hold every part of the body, unless it may be free."""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.checking.parts import parts_of
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.surface import bent_faces, corner_points
from hdg_elasticity.problem.conditions import Symmetry
from hdg_elasticity.problem.holding.loose_part import LoosePart, PinnedAxes, anchored
from hdg_elasticity.problem.holding.motions import free_motions, left_by_means, on_faces, on_pins
from hdg_elasticity.problem.holding.yielding import Means
from hdg_elasticity.problem.model import Model

_FLAT_ENOUGH = 2e-5  # as a share of a face's diameter


def check_supports(model: Model) -> Model:
    """The model with its loose parts."""
    mesh = model.mesh
    for boundary in model.boundaries:
        if isinstance(boundary.condition, Symmetry):
            bent = bent_faces(mesh, np.flatnonzero(boundary.covers), mesh.tolerance, _FLAT_ENOUGH)
            if len(bent):
                raise InputError(
                    f"symmetry on '{boundary.name}' needs flat faces, but {len(bent)} are curved "
                    f"or warped, such as the one at {place(mesh.face_centres(bent[:1])[0])}: "
                    "take them out of the group, or use slide"
                )

    n_parts, part_of_cell = _joined_parts(model)
    part_of_face, loose = part_of_cell[mesh.faces.cells[:, 0]], []
    for part in np.setdiff1d(np.arange(n_parts), part_of_face[model.is_fixed & ~model.is_rigid]):
        cells = np.flatnonzero(part_of_cell == part)
        loose.append(_loose_part(model, cells, part_of_face == part, n_parts))
    return replace(model, loose_parts=tuple(part for part in loose if part))


def _joined_parts(model: Model) -> tuple[int, Ints]:
    """As `parts_of`, but a rigid face joins those that it covers."""
    n_parts, part_of_cell = parts_of(model.mesh)
    for rigid in model.rigid_boundaries:
        joined = np.unique(part_of_cell[model.mesh.faces.cells[rigid.covers, 0]])
        part_of_cell[np.isin(part_of_cell, joined)] = joined[0]
        n_parts -= len(joined) - 1
    return n_parts, np.unique(part_of_cell, return_inverse=True)[1]


def _means_on(model: Model, is_of_part: Bools) -> list[Means]:
    own = [pair for pair in model.mean_supports if pair[0].covers[is_of_part].any()]
    for support, _ in own:
        if support.covers[~is_of_part].any():
            raise InputError(
                f"{support.field.name} spans parts of the mesh that share no face, and one of them "
                "needs it to be held: give each part a group of its own"
            )
    return [means for _, means in own]


def _loose_part(model: Model, cells: Ints, is_of_part: Bools, n_parts: int) -> LoosePart | None:
    mesh = model.mesh
    faces = mesh.faces.boundary[is_of_part[mesh.faces.boundary]]
    corners = corner_points(mesh, faces).reshape(-1, mesh.dim)
    extent = corners.mean(axis=0), np.ptp(corners, axis=0).max()
    held = list(on_faces(model, is_of_part))
    without_pins, slides = free_motions(held, *extent)
    free = without_pins
    if len(free) and (by_pins := list(on_pins(model, is_of_part))):
        free, slides = free_motions(held + by_pins, *extent)
    without_means, means = free, _means_on(model, is_of_part) if len(free) else []
    if means:
        free = left_by_means(means, free, extent[1])
        slides = "".join(a for a in slides if all("xyz".index(a) not in m.held for m in means))

    label = "the body"
    if n_parts > 1:
        label = (
            f"the part with the cell at {place(mesh.cell_centres[cells[0]])} ({len(cells)} cells)"
        )
    if len(free) and not model.is_free:
        advice = "add a displacement or symmetry condition, or set free: true if the loads balance"
        if n_parts > 1:
            label = f"the mesh has {n_parts} parts that share no face, and {label}"
            advice += ", or merge coincident nodes (merge_nodes) if the parts belong together"
        along = f"; it can slide along {' and '.join(slides)}" if slides and (held or means) else ""
        can_spin = model.true_normals is not None or means or model.beds
        along += "; it can spin" if not slides and can_spin else ""
        advice = f"hold a mean_displacement or mean_rotation more, {advice}" if means else advice
        raise InputError(
            f"{label} is not held against rigid motion ({len(free)} left free{along}): {advice}"
        )

    pins = None if means else _just_enough(model, is_of_part, len(without_pins) - len(free))
    if not len(without_means) and not pins:
        return None
    faces = faces[~model.is_rigid[faces]]  # for the anchors
    faces = faces if len(faces) else np.flatnonzero(is_of_part & ~model.is_rigid)
    by_means = anchored(mesh, faces, without_means) if means else None
    pinned = (pins, anchored(mesh, faces, without_pins)) if pins else None
    return LoosePart(label, cells, anchored(mesh, faces, free), pinned, by_means)


def _just_enough(model: Model, is_of_part: Bools, n_stopped: int) -> PinnedAxes | None:
    """The part's pins, if they are points, and each direction stops one more motion."""
    names, rows, rank = [], [], 0
    for pin in model.pins:
        is_own = is_of_part[pin.touching[:, 1]]
        places = np.unique(pin.touching[is_own, 0])
        rank += int(pin.rank[places].sum())
        is_shared = np.isin(pin.touching[~is_own, 0], places).any()
        if rank > n_stopped or is_shared or (pin.places.shape[1] == 2 and pin.rank[places].any()):
            return None
        for index, axis in np.argwhere(pin.axes[places]):
            x = model.mesh.points[pin.places[places[index], 0]]
            names.append(pin.name)
            rows.append((x, axis, pin.field(x[:, None])[axis, 0]))
    return PinnedAxes(names, *map(np.array, zip(*rows, strict=True))) if rows else None


def rigid_motions(x: Floats) -> Floats:
    """(..., dim, motions): the translations, then the rotations, at points (..., dim)."""
    dim = x.shape[-1]
    motions = np.zeros((*x.shape, dim * (dim + 1) // 2))
    motions[..., :dim] = np.eye(dim)
    for column, (i, j) in enumerate(zip(*np.triu_indices(dim, 1), strict=True), start=dim):
        motions[..., i, column], motions[..., j, column] = -x[..., j], x[..., i]
    return motions
