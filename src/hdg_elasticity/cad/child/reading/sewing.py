"""Sew loose faces, as of an IGES file or a surface model, into the solids that they enclose."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.cad.child.session import first_error
from hdg_elasticity.cad.records import Key

WIDEST_GAP = 5e-4  # that is closed, as a share of the diagonal
_EXACT = 1e-8  # likewise: the gap that round-off leaves
_STATIONS = np.array([0.13, 0.5, 0.87])  # along each edge


@dataclass(frozen=True)
class Opening:
    """Faces that hang together, but enclose nothing."""

    faces: int
    at: Floats
    width: float | None  # of the gap there, if another edge lies across it


@dataclass(frozen=True)
class Sewn:
    solids: list[int]
    faces: int  # that they took
    gap: float  # the widest that was closed
    cavities: int
    openings: list[Opening]


@dataclass(frozen=True)
class _Rim:
    """Points on the edges of the faces."""

    x: Floats
    edge: Ints
    face: Ints  # an index into the faces
    is_seam: Bools  # whether the face meets itself there


def sewn(gmsh: Any, faces: list[int]) -> Sewn:
    """The faces that enclose nothing are removed."""
    occ, rim = gmsh.model.occ, _rim(gmsh, faces)
    boxes = np.array([occ.getBoundingBox(2, face) for face in faces])
    diagonal = float(np.linalg.norm(boxes[:, 3:].max(axis=0) - boxes[:, :3].min(axis=0)))
    points, others, gaps = _neighbours(gmsh, rim, WIDEST_GAP * diagonal)
    least = np.where(rim.is_seam, 0, np.inf)
    np.minimum.at(least, points, gaps)
    tolerance = 2 * least[np.isfinite(least)].max(initial=_EXACT * diagonal)
    meets: list[set[int]] = [
        {f} if s else set() for f, s in zip(rim.face, rim.is_seam, strict=True)
    ]
    for point, other in zip(points[gaps <= tolerance], others[gaps <= tolerance], strict=True):
        meets[point].add(other)

    unmet = np.flatnonzero(np.isinf(least))
    openings, gap, taken = [], 0.0, 0
    with TemporaryDirectory() as scratch:
        files = list[Path]()
        for shell in _shells(len(faces), rim, meets):
            own, keys = np.flatnonzero(np.isin(rim.face, shell)), [(2, faces[i]) for i in shell]
            if loose := [point for point in own if meets[point].isdisjoint(shell)]:
                openings.append(Opening(len(shell), *_widest(gmsh, rim, np.array(loose), unmet)))
            elif _write_solid(gmsh, keys, tolerance, file := Path(scratch, f"{len(files)}.brep")):
                files.append(file)
                gap, taken = max(gap, least[own].max(initial=0)), taken + len(shell)
            else:
                openings.append(Opening(len(shell), np.array(occ.getCenterOfMass(*keys[0])), None))
        occ.remove([(2, face) for face in faces], recursive=True)
        occ.synchronize()
        solids = [occ.importShapes(str(file))[0][1] for file in files]
    kept = _hollowed(gmsh, solids)
    occ.synchronize()
    return Sewn(kept, taken, gap * (gap > _EXACT * diagonal), len(solids) - len(kept), openings)


def _rim(gmsh: Any, faces: list[int]) -> _Rim:
    model, rows = gmsh.model, [np.zeros((0, 6))]
    for index, face in enumerate(faces):
        edges = [abs(tag) for _, tag in model.getBoundary([(2, face)], False)]
        lengths = {edge: model.occ.getMass(1, edge) for edge in edges}
        for edge, length in lengths.items():
            if length > _EXACT * sum(lengths.values()):  # not a pole
                (low,), (high,) = model.getParametrizationBounds(1, edge)
                x = model.getValue(1, edge, low + _STATIONS * (high - low)).reshape(-1, 3)
                rows.append(np.hstack([x, [[edge, index, edges.count(edge) > 1]] * len(x)]))
    table = np.vstack(rows)
    edge_of, face_of, is_seam = table[:, 3:].astype(int).T
    return _Rim(table[:, :3], edge_of, face_of, is_seam > 0)


def _neighbours(gmsh: Any, rim: _Rim, reach: float) -> tuple[Ints, Ints, Floats]:
    """Each point, face and distance, where another edge of some face passes within reach."""
    rows = [np.zeros((0, 3))]
    for edge, face in zip(rim.edge[:: len(_STATIONS)], rim.face[:: len(_STATIONS)], strict=True):
        box = np.array(gmsh.model.getBoundingBox(1, edge))
        is_near = ((rim.x > box[:3] - reach) & (rim.x < box[3:] + reach)).all(axis=1)
        near = np.flatnonzero(is_near & ((rim.edge != edge) | (rim.face != face)))
        gaps = _distances(gmsh, edge, rim.x[near])
        rows.append(np.column_stack([near, np.full(len(near), face), gaps])[gaps <= reach])
    points, faces, gaps = np.vstack(rows).T
    return points.astype(int), faces.astype(int), gaps


def _distances(gmsh: Any, edge: int, x: Floats) -> Floats:
    feet = gmsh.model.getClosestPoint(1, edge, x.ravel())[0].reshape(-1, 3)
    return np.asarray(np.linalg.norm(feet - x, axis=1))


def _shells(n_faces: int, rim: _Rim, meets: list[set[int]]) -> list[list[int]]:
    """The faces that hang together. Of bodies that touch, each ends where its faces close up,
    since a file lists them body by body."""
    wants: list[list[set[int]]] = [[] for _ in range(n_faces)]
    whole = np.arange(n_faces)
    for face, others in zip(rim.face, meets, strict=True):
        wants[face].append(others)
        if len(joined := np.unique(whole[[face, *others]])) > 1:
            whole[np.isin(whole, joined)] = joined[0]
    shells = []
    for first in np.unique(whole):
        shell: set[int] = set()
        unmet: list[set[int]] = []
        for face in (members := np.flatnonzero(whole == first).tolist()):
            shell.add(face)
            unmet = [others for others in unmet + wants[face] if others.isdisjoint(shell)]
            if not unmet or face == members[-1]:
                shells.append(sorted(shell))
                shell = set()
    return shells


def _widest(gmsh: Any, rim: _Rim, loose: Ints, unmet: Ints) -> tuple[Floats, float | None]:
    """Of the `loose` points, the one farthest from the edges of the others and of the `unmet`."""
    tried = loose[:: 1 + len(loose) // 100]
    widths = np.full(len(tried), np.inf)
    for edge in np.unique(rim.edge[np.union1d(loose, unmet)]):
        is_across = rim.face[tried] != rim.face[rim.edge == edge][0]
        widths = np.minimum(
            widths, np.where(is_across, _distances(gmsh, edge, rim.x[tried]), np.inf)
        )
    widest = np.where(np.isfinite(widths), widths, -1).argmax()
    return rim.x[tried[widest]], float(widths[widest]) if np.isfinite(widths[widest]) else None


def _write_solid(gmsh: Any, faces: list[Key], tolerance: float, file: Path) -> bool:
    """Whether they make one. Gmsh sews only a whole model, so they get one of their own."""
    model, occ, whole = gmsh.model, gmsh.model.occ, gmsh.model.getCurrent()
    area = sum(occ.getMass(*face) for face in faces)
    model.setVisibility(model.getEntities(), 0)
    model.setVisibility(faces, 1)
    gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 1)
    gmsh.write(str(file))
    gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 0)
    model.setVisibility(model.getEntities(), 1)
    model.add("shell")
    # OpenCASCADE may find the edges farther apart than our few points did.
    is_solid = any(_is_sewn(gmsh, file, factor * tolerance) for factor in (1, 10, 100))
    if is_solid := is_solid and abs(occ.getMass(*model.getEntities(3)[0])) > tolerance * area:
        gmsh.write(str(file))
    model.remove()
    model.setCurrent(whole)
    return bool(is_solid)


def _is_sewn(gmsh: Any, file: Path, tolerance: float) -> bool:
    model, occ = gmsh.model, gmsh.model.occ
    occ.remove(occ.getEntities(), recursive=True)
    occ.synchronize()
    with first_error(gmsh):
        occ.importShapes(str(file))
        occ.healShapes(
            [], tolerance, fixDegenerated=False, fixSmallEdges=False, fixSmallFaces=False
        )
        occ.synchronize()
        uses = Counter(abs(tag) for _, tag in model.getBoundary(model.getEntities(2), False))
        if any(n % 2 and occ.getMass(1, edge) > tolerance for edge, n in uses.items()):
            return False
        if not model.getEntities(3):  # healing makes none of a sphere or a cone
            occ.addVolume([occ.addSurfaceLoop([tag for _, tag in occ.getEntities(2)])])
            occ.synchronize()
    return len(model.getEntities(3)) == 1


def _hollowed(gmsh: Any, solids: list[int]) -> list[int]:
    """A shell within another bounds a cavity, and one within that a solid again."""
    occ, volumes = gmsh.model.occ, {own: abs(gmsh.model.occ.getMass(3, own)) for own in solids}

    def holds(outer: int, inner: int) -> bool:
        room, box = (np.array(occ.getBoundingBox(3, own)) for own in (outer, inner))
        if (box[:3] <= room[:3]).any() or (box[3:] >= room[3:]).any():
            return False
        common = occ.intersect(occ.copy([(3, outer)]), occ.copy([(3, inner)]))[0]
        shared = sum(abs(occ.getMass(*key)) for key in common)
        occ.remove(common, recursive=True)
        return bool(shared > 0.999 * volumes[inner])

    kept: list[int] = []
    for shell in sorted(solids, key=lambda own: -volumes[own]):
        if (outer := next((own for own in kept if holds(own, shell)), None)) is None:
            kept.append(shell)
        else:
            kept[kept.index(outer)] = occ.cut([(3, outer)], [(3, shell)])[0][0][1]
    return sorted(kept)
