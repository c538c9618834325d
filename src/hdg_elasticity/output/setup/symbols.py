"""The colours, arrows and words that stand for a set-up, in its picture and on the page."""

from itertools import cycle

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.output.setup.captions import of_condition, of_material, shown
from hdg_elasticity.problem.boundaries import Boundary, listed
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one

_MATERIALS = ("#e6e6e6", "#e8dcbc", "#c9d8c2", "#d9cde0", "#b9b9b9", "#c6dbe0")
_SUPPORTS = ("#2b6cc4", "#1fa187", "#7a52b3", "#4cc0e8", "#18366b", "#79b82f")
_LOADS = ("#d62728", "#f28e1c", "#e2569f", "#8c4a1d", "#d9b800")
_ARROWS = 14  # at most on a group
_ARROW_LENGTH, _LEAST_GAP = 0.11, 0.035  # as shares of the body


def colours_of_materials(model: Model) -> list[str]:
    return [_MATERIALS[i % len(_MATERIALS)] for i in range(len(model.laws))]


def colours_of_groups(model: Model) -> dict[str, str]:
    held = {b.name for b in model.boundaries if not (b.is_load or b.is_rigid)}
    loads = {b.name for b in model.boundaries} - held
    cool, warm, names = cycle(_SUPPORTS), cycle(_LOADS), map(str, model.problem.boundaries)
    return {name: next(warm if name in loads else cool) for name in names}


def legend_of(model: Model) -> list[tuple[str | None, str]]:
    """Colours and words: the materials, the groups, and with no colour the rest."""
    problem, colour_of = model.problem, colours_of_groups(model)
    materials = zip(colours_of_materials(model), problem.materials_by_group.items(), strict=True)
    entries: list[tuple[str | None, str]] = [
        (colour, f"{name}: {of_material(material)}") for colour, (name, material) in materials
    ]
    for name, given in problem.boundaries.items():
        words = "; ".join(map(of_condition, listed(given)))
        entries.append((colour_of[str(name)], f"{name}: {words}"))
    for key in ("body_force", "gravity", "rotation", "temperature", "thickness"):
        if (value := getattr(problem, key)) is not None:
            entries.append((None, f"{key}: {shown(value)}"))
    return [*entries, (None, "free: true")] if problem.free else entries


def tractions(model: Model, load: Boundary) -> tuple[Floats, Floats, Floats, Floats]:
    """Points of the loaded faces, the traction and the normal at each, and the faces' centre."""
    pieces = list(face_points(model.mesh, np.flatnonzero(load.covers), degree=5))
    x = np.concatenate([piece.x.reshape(-1, model.mesh.dim) for piece in pieces])
    normal = np.concatenate([piece.normal.reshape(-1, model.mesh.dim) for piece in pieces])
    ds = np.concatenate([piece.ds.ravel() for piece in pieces])
    if load.total is None:
        return x, load.data(x.T, normal.T).T, normal, ds @ x / ds.sum()
    return x, with_one(x) @ load.total.traction(x, ds), normal, ds @ x / ds.sum()


def arrow_of(x: Floats, share: Floats, normal: Floats, size: float) -> Floats:
    """Its tail and tip, for a `share` of the largest traction. A push ends on the body."""
    step = share * _ARROW_LENGTH * size
    tail = x - step * (step @ normal < -1e-9 * size)
    return np.array([tail, tail + step])


def spread(x: Floats, size: float) -> list[int]:
    """Some of the points, each the farthest from those before. size: of the body."""
    chosen: list[int] = []
    least_gap = _LEAST_GAP * size
    gaps = least_gap + np.linalg.norm(x - x.sum(axis=0) / max(len(x), 1), axis=1)
    while len(chosen) < _ARROWS and gaps.max(initial=0) >= least_gap:
        to_new = np.linalg.norm(x - x[gaps.argmax()], axis=1)
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, to_new) if len(chosen) > 1 else to_new
    return chosen
