"""Open a file as one body: solids that touch are bonded, and keep their numbers and names."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import dist
from pathlib import Path
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import Note
from hdg_elasticity.cad.child.session import first_error, run_script
from hdg_elasticity.cad.child.sizing import Limits, Tip, limits_of
from hdg_elasticity.cad.records import Group, Key, Outline

_OCC_UNITS = {"mm": "MM", "m": "M", "in": "INCH"}
_SHARP_CONE = np.tan(np.radians(50))  # of half its angle; a drill's is 59°
_UNNAMED = ("Open CASCADE STEP translator", "SOLID", "COMPOUND")


@dataclass(frozen=True)
class CadModel:
    gmsh: Any
    outline: Outline
    solid_of: dict[int, int]  # by Gmsh's entity: bonding cuts solids that overlap into several
    names: dict[int, str]  # by solid
    # The numbers that users know, of faces and edges that were cut at a wanted vertex
    numbers: dict[tuple[int, int], int] = field(default_factory=dict)

    @property
    def dim(self) -> int:
        return self.outline.dim

    @cached_property
    def limits(self) -> Limits:
        return limits_of(self.gmsh)

    def faces_of(self, entity: int) -> list[int]:
        return [abs(tag) for _, tag in self.gmsh.model.getBoundary([(self.dim, entity)], False)]


def open_model(
    gmsh: Any, path: Path, kind: str, unit: str, numbers: dict[str, float], without: str
) -> CadModel:
    """unit, numbers, without: for a script, the last as in `run_script`."""
    if kind == "geo":
        gmsh.option.setString("Geometry.OCCTargetUnit", _OCC_UNITS[unit])
        run_script(gmsh, path, numbers, without)
    else:
        _import(gmsh, path, kind)
    dim = _dimension(gmsh)
    groups = _physical_groups(gmsh)
    # As in Gmsh's own files, physical groups of solids say what belongs to the body.
    solids = sorted({tag for group in groups if group.dim == dim for tag in group.entities})
    solids = solids or _tags(gmsh, dim)
    names = {solid: _name(gmsh, dim, solid) for solid in solids}
    if not any(group.dim == dim for group in groups):
        groups += [Group(dim, solid, str(solid), (solid,)) for solid in solids]
        for name in dict.fromkeys(filter(None, names.values())):
            groups.append(Group(dim, None, name, tuple(s for s in solids if names[s] == name)))
    box = np.array([gmsh.model.getBoundingBox(dim, solid) for solid in solids])
    diagonal = float(np.linalg.norm(box[:, 3:].max(axis=0) - box[:, :3].min(axis=0)))
    model = CadModel(gmsh, Outline(dim, diagonal, tuple(groups), ()), {s: s for s in solids}, names)
    is_imprinted = can_cut(model) or len(solids) == 1
    model = replace(model, outline=replace(model.outline, is_imprinted=is_imprinted))
    return _bonded(model) if can_cut(model) and len(parts_of(model)) > 1 else model


def imprinted(model: CadModel, points: list[list[float]], cuts_cones: bool) -> CadModel:
    """Make every mesh have a vertex at each point, and edges that run down sharp cones."""
    if not can_cut(model):
        return model
    gmsh, dim = model.gmsh, model.dim
    given = gmsh.model.occ.getEntities()
    height = gmsh.model.getValue(0, _tags(gmsh, 0)[0], [])[2]
    added = [(0, gmsh.model.occ.addPoint(*[*point, height][:3])) for point in points]
    for tip in model.limits.tips if cuts_cones else []:
        added += _generators(gmsh, tip)
    if not added:
        return model
    gmsh.model.removeEntities(given[::-1])  # or Gmsh keeps faces whose edges have been cut
    pieces = _fragments(gmsh, given, added)
    numbers = {new: old[1] for old, own in pieces.items() for new in own}
    solid_of = {
        tag: model.solid_of[old]
        for (own_dim, tag), old in numbers.items()
        if own_dim == dim and old in model.solid_of
    }
    return replace(model, solid_of=solid_of, numbers=numbers)


def _generators(gmsh: Any, tip: Tip) -> list[Key]:
    """Lines that cut a sharp cone into sectors. Else its triangles meet round the tip, and fail."""
    model, occ, lines = gmsh.model, gmsh.model.occ, []
    if tip.radius > _SHARP_CONE * tip.reach:
        return []
    low, high = model.getParametrizationBounds(2, tip.face)
    middle = (low + high) / 2
    gaps = [dist(model.getValue(2, tip.face, x), tip.x) for x in (low, [high[0], low[1]], high)]
    around = int(np.isclose(gaps[1], gaps[2], atol=1e-3 * tip.reach))  # which of u and v
    for share in (0.25, 0.5, 0.75):
        place = middle.copy()
        place[around] = low[around] + share * (high - low)[around]
        far = tip.x + 2.2 * (model.getValue(2, tip.face, place) - tip.x)
        lines.append((1, occ.addLine(occ.addPoint(*tip.x), occ.addPoint(*far))))
    with first_error(gmsh):
        on_face = occ.intersect(lines, occ.copy([(2, tip.face)]))[0]
    return [own for own in on_face if own[0] == 1]


def _fragments(gmsh: Any, given: list[Key], tools: list[Key]) -> dict[Key, list[Key]]:
    """Cut all by each other, and say what each of the `given` has become.

    Gmsh loses track of those that it only renumbers, so they are found by their place and size.
    """
    occ = gmsh.model.occ

    def marks(key: Key) -> list[float]:
        if key[0] == 0:
            return list(occ.getBoundingBox(*key))
        return [
            *occ.getBoundingBox(*key),
            *occ.getCenterOfMass(*key),
            abs(occ.getMass(*key)) ** (1 / key[0]),
        ]

    before = {key: marks(key) for key in given}
    with first_error(gmsh):
        pieces = dict(zip(given, occ.fragment(given + tools, [])[1], strict=False))
        occ.synchronize()
    for dim in {key[0] for key, own in pieces.items() if not own}:
        keys = gmsh.model.getEntities(dim)
        after = np.array([marks(key) for key in keys])
        for key in (key for key, own in pieces.items() if key[0] == dim and not own):
            gaps = np.abs(after - before[key]).max(axis=1)
            pieces[key] = [keys[gaps.argmin()]] if gaps.min() < 1e-6 * np.ptp(after) else []
    return pieces


def can_cut(model: CadModel) -> bool:
    """Only OpenCASCADE can, not Gmsh's own kernel."""
    return set(model.solid_of) <= {tag for _, tag in model.gmsh.model.occ.getEntities(model.dim)}


def _import(gmsh: Any, path: Path, kind: str) -> None:
    try:
        with first_error(gmsh):
            gmsh.model.occ.importShapes(str(path), highestDimOnly=True, format=kind)
            gmsh.model.occ.synchronize()
            if gmsh.model.getDimension() == 2 and not _is_flat(gmsh):  # as IGES files mostly are
                gmsh.model.occ.healShapes(tolerance=1e-5, fixSmallEdges=False, fixSmallFaces=False)
                gmsh.model.occ.synchronize()
    except InputError as error:
        raise InputError(f"the file is damaged, or not {kind.upper()} ({error})") from None


def _dimension(gmsh: Any) -> int:
    dim = int(gmsh.model.getDimension())
    if dim < 2:
        raise InputError(
            "the file holds no solid and no face. If it is an assembly that only refers to other "
            "files, export it as a single file"
        )
    if dim == 2 and not _is_flat(gmsh):
        raise InputError(
            "the file holds no solid, only faces that enclose none. Export the part as a solid; "
            "a flat part must lie in a plane z = constant, and shells are not solved"
        )
    return dim


def _is_flat(gmsh: Any) -> bool:
    boxes = np.array([gmsh.model.getBoundingBox(2, tag) for tag in _tags(gmsh, 2)])
    extent = boxes[:, 3:].max(axis=0) - boxes[:, :3].min(axis=0)
    return bool(extent[2] < 1e-5 * extent.max() + 3e-7)  # OpenCASCADE pads its boxes by 1e-7


def _tags(gmsh: Any, dim: int) -> list[int]:
    return [tag for _, tag in gmsh.model.getEntities(dim)]


def _name(gmsh: Any, dim: int, tag: int) -> str:
    name: str = gmsh.model.getEntityName(dim, tag).rpartition("/")[2].strip()
    return "" if name.startswith(_UNNAMED) or name.isdigit() else name


def _physical_groups(gmsh: Any) -> list[Group]:
    return [
        Group(
            dim,
            tag,
            gmsh.model.getPhysicalName(dim, tag) or str(tag),
            tuple(gmsh.model.getEntitiesForPhysicalGroup(dim, tag).tolist()),
        )
        for dim, tag in gmsh.model.getPhysicalGroups()
    ]


def parts_of(model: CadModel) -> list[set[int]]:
    """The sets of solids that hang together by shared faces."""
    parts: list[tuple[set[int], set[int]]] = []
    for entity, solid in model.solid_of.items():
        solids, faces = {solid}, set(model.faces_of(entity))
        for joined in [part for part in parts if part[1] & faces]:
            parts.remove(joined)
            solids, faces = solids | joined[0], faces | joined[1]
        parts.append((solids, faces))
    return sorted((solids for solids, _ in parts), key=min)


def _bonded(model: CadModel) -> CadModel:
    """Imprint the solids on each other, so that they share faces where they touch."""
    gmsh, dim, groups = model.gmsh, model.dim, model.outline.groups
    named = sorted({(g.dim, tag) for g in groups if g.dim < dim for tag in g.entities})
    given = [(dim, solid) for solid in model.solid_of] + named
    pieces = _fragments(gmsh, given, [])

    owners = defaultdict(list)
    for solid in model.solid_of:
        for _, piece in pieces[dim, solid]:
            owners[piece].append(solid)
    notes = list(model.outline.notes)
    for solids in sorted({tuple(solids) for solids in owners.values() if len(solids) > 1}):
        text = (
            f"the solids {_listed(solids)} overlap. They are bonded, and what they share counts "
            f"once, as part of solid {solids[0]}"
        )
        notes.append(Note("overlapping-solids", text))
    model = replace(model, solid_of={piece: solids[0] for piece, solids in owners.items()})
    if len(parts := parts_of(model)) > 1:
        listed = "; ".join(_listed(tuple(sorted(part))) for part in parts)
        text = f"the solids form {len(parts)} loose parts, which share no face and pass no force"
        notes.append(Note("loose-solids", f"{text}: {listed}"))
    groups = tuple(
        replace(g, entities=tuple(new for tag in g.entities for _, new in pieces[g.dim, tag]))
        if g.dim < dim
        else g
        for g in groups
    )
    return replace(model, outline=replace(model.outline, groups=groups, notes=tuple(notes)))


def _listed(solids: tuple[int, ...]) -> str:
    return " and ".join(filter(None, [", ".join(map(str, solids[:-1])), str(solids[-1])]))
