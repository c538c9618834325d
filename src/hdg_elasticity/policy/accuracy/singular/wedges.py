"""Find the wedges of a mesh: about each rim of a boundary, a support or a change of material."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints, label_rows
from hdg_elasticity.mesh.geometry.mapping import Mapping, diameters
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.model import Model
from hdg_elasticity.reference.rules import Rule

# Curved cells only approach the true angles, and poorly within one surface of a coarse mesh.
# Between two flat surfaces of a model the angle is exact, and in 2D nearly so.
_SLACK, _SLACK_IF_SMOOTH, _SLACK_IF_FLAT, _SLACK_IN_2D = np.radians([3, 15, 0.1, 1])
_MOST_FEIGNED = np.radians(40)  # by coarse cells where the part is smooth. A chamfer has 45°


@dataclass(frozen=True)
class Wedge:
    rim: Ints  # its one or two vertices
    x: Floats  # its middle
    frame: Floats  # (dim, dim): rows along θ = 0, θ = 90° and the rim
    angles: tuple[float, ...]  # of its sectors
    materials: tuple[int, ...]
    ends: tuple[int, int] | None  # the faces that bound it


@dataclass(frozen=True)
class _Flanks:
    """A flank is a face as one of its cells sees it, at the middle of one of its rims."""

    rims: Ints  # (n, 1 or 2), sorted
    faces: Ints
    cells: Ints
    x: Floats  # (n, dim)
    tangent: Floats  # (n, dim): along the rim, towards its higher vertex; in 2D unused
    along: Floats  # (n, dim): in the face, away from the rim
    inward: Floats  # (n, dim): into the cell


def wedges_of(model: Model) -> Iterator[Wedge]:
    """Those that are plainly regular are left out: convex or flat, and alike all through."""
    mesh, material = model.mesh, np.append(model.material_of_cell, -1)
    first, second = material[mesh.faces.cells.T]
    is_end = (second < 0) | (model.held != 0)
    flanks = _flanks(mesh, np.flatnonzero(is_end | (first != second)))
    state = np.column_stack([model.held, *(b.covers for b in model.boundaries)])
    state = label_rows(state.astype(np.int64))[0]
    surface = np.zeros(len(mesh.faces), dtype=np.int64)
    for number, faces in mesh.face_groups.entities.items():
        surface[faces] = number

    tilts, curves = tilts_of_misses(mesh), mesh.edge_groups.entities
    smooth = {tuple(rim) for number in mesh.smooth_curves for rim in curves.get(number, ())}
    rim_of, _ = label_rows(flanks.rims)
    order = np.argsort(rim_of, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(rim_of[order])) + 1):
        faces = flanks.faces[own]
        slack = _slack(mesh, flanks.cells[own], is_one_surface=np.ptp(surface[faces]) == 0)
        is_smooth = tuple(flanks.rims[own[0]]) in smooth
        feigned = min(slack + tilts[flanks.cells[own]].max() + is_smooth, _MOST_FEIGNED)
        is_flat = (flanks.along[own] @ flanks.along[own[0]]).min() < -np.cos(feigned)
        # Cells of a high order come from a CAD model, whose surfaces have no creases.
        is_flat |= mesh.order >= 4 and np.ptp(surface[faces]) == 0 and surface[faces[0]] > 0
        is_alike = len(own) == 4 or np.ptp(material[flanks.cells[own]]) == 0  # 4: an interface
        if is_flat and is_alike and len(set(faces)) == 2 and np.ptp(state[faces]) == 0:
            continue
        for angles, passed, last in _chains(mesh, flanks, own, is_end[faces], slack):
            start, rim = passed[0], flanks.rims[own[0]]
            frame = np.array([flanks.along[start], flanks.inward[start], flanks.tangent[start]])
            ends = int(flanks.faces[start]), int(flanks.faces[last])
            materials = tuple(material[flanks.cells[passed]].tolist())
            x, frame = flanks.x[start], frame[: mesh.dim]
            angles = (np.pi,) if is_smooth and is_flat and len(angles) == 1 else angles
            yield Wedge(rim, x, frame, angles, materials, ends if is_end[ends[0]] else None)


def tilts_of_misses(mesh: Mesh) -> Floats:
    """(cells,): how far each may turn from the true surface. A bump of height a has 4 a / w."""
    if mesh.misses is None:
        return np.zeros(mesh.n_cells)
    return 4 * mesh.misses / diameters(mesh.points[mesh.blocks[0].corners])


def _slack(mesh: Mesh, cells: Ints, is_one_surface: bool) -> float:
    is_curved = mesh.cell_orders[cells].max() > 1
    if is_one_surface:
        return float(_SLACK_IF_SMOOTH if is_curved else _SLACK)
    if mesh.order < 4:  # straight cells may then be the facets of a curve
        return float(_SLACK)
    return float(_SLACK_IF_FLAT if not is_curved else _SLACK_IN_2D if mesh.dim == 2 else _SLACK)


def _chains(
    mesh: Mesh, flanks: _Flanks, own: Ints, is_end: Bools, slack: float
) -> Iterator[tuple[tuple[float, ...], list[int], int]]:
    """The angles of each wedge of a rim, the flank that opens each sector, and the last of all."""
    axes = np.array([flanks.along[own[0]], flanks.inward[own[0]]])
    along, inward = ((v[own] @ axes.T) @ np.array([1, 1j]) for v in (flanks.along, flanks.inward))
    opens = (inward / along).imag > 0  # its cell lies towards larger θ
    starts = np.flatnonzero(opens & is_end) if is_end.any() else [0]
    for start in starts if not opens.all() else []:
        passed: list[int] = []
        angles, current = [], int(start)
        while len(passed) < len(own):
            turns = np.angle(along / along[current]) % (2 * np.pi)
            turns[np.minimum(turns, 2 * np.pi - turns) < max(slack, _SLACK)] = 2 * np.pi
            is_twin = (flanks.faces[own] == flanks.faces[own[current]]) & (len(own) > 2)
            last = int(np.where(opens | is_twin, np.inf, turns).argmin())
            angle = turns[last]
            if angle > 2 * np.pi - 3 * max(slack, _SLACK) and _is_knife(mesh, flanks, own[current]):
                angle = max(slack, _SLACK)
            right = np.pi / 2 * round(angle / (np.pi / 2))
            angles.append(right if right and abs(angle - right) < slack else float(angle))
            passed.append(int(own[current]))
            beyond = np.flatnonzero(opens & (flanks.faces[own] == flanks.faces[own[last]]))
            if is_end[last] or not len(beyond) or beyond[0] == start:
                break
            current = int(beyond[0])
        yield tuple(angles), passed, int(own[last])


def _is_knife(mesh: Mesh, flanks: _Flanks, flank: int) -> bool:
    """Faces that meet at no angle bound a knife's edge, or a crack. Only that has cells behind."""
    rim = flanks.rims[flank]
    touches = [np.isin(block.corners, rim).sum(axis=1) == len(rim) for block in mesh.blocks]
    arms = mesh.cell_centres[np.concatenate(touches)] - mesh.points[rim].mean(axis=0)
    return bool((arms @ flanks.along[flank] > 0).all())


def _flanks(mesh: Mesh, faces: Ints) -> _Flanks:
    parts = []
    for block in mesh.blocks:
        cell = block.cell
        for local, corners in enumerate(cell.faces):
            rows = np.flatnonzero(np.isin(block.faces[:, local], faces))
            nodes = mesh.points[block.nodes[rows]]
            for turn in range(len(corners)) if len(rows) else []:
                rim = np.roll(corners, -turn)[: mesh.dim - 1]
                middle, vertices = cell.vertices[rim].mean(axis=0), block.nodes[rows][:, rim]
                # A hair inside: a quarter-point cell is singular at its corner.
                to_centre = cell.vertices[list(corners)].mean(axis=0) - middle
                mapping = Mapping(cell, nodes, Rule((middle + 1e-6 * to_centre)[None, None]))
                tangent = (cell.vertices[rim[-1]] - cell.vertices[rim[0]]) @ mapping.tangents[:, 0]
                tangent = _unit(tangent * np.sign(vertices[:, -1:] - vertices[:, :1]))
                along = to_centre @ mapping.tangents[:, 0]
                along -= tangent * (along * tangent).sum(axis=1, keepdims=True)
                known = np.sort(vertices), block.faces[rows, local], block.first + rows
                inward = -_unit(mapping.normal_ds(local)[:, 0])
                parts.append((*known, mapping.x[:, 0], tangent, _unit(along), inward))
    return _Flanks(*map(np.concatenate, zip(*parts, strict=True)))


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)
