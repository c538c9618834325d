"""Cut a model so that solids share faces where they touch, and meshes have the vertices and edges
that they need. Solids and faces keep the numbers that users know."""

from collections import defaultdict
from dataclasses import replace
from math import dist
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.cad.child.model import CadModel, can_cut, parts_of
from hdg_elasticity.cad.child.session import first_error
from hdg_elasticity.cad.child.sizing import Tip
from hdg_elasticity.cad.records import Key

_SHARP_CONE = np.tan(np.radians(50))  # of half its angle; a drill's is 59°


def bonded(model: CadModel) -> CadModel:
    """Imprint the solids on each other, so that they share faces where they touch."""
    if not can_cut(model) or len(parts_of(model)) == 1:
        return model
    gmsh, dim, groups = model.gmsh, model.dim, model.outline.groups
    named = sorted({(g.dim, tag) for g in groups if g.dim < dim for tag in g.entities})
    given = [(dim, solid) for solid in model.solid_of] + named
    pieces = _fragments(gmsh, given, [])

    for solid in (solid for solid in model.solid_of if not pieces[dim, solid]):
        raise InputError(f"solid {solid} is lost when it is bonded: repair it in the CAD program")
    owners = defaultdict(list)
    for solid in model.solid_of:
        for _, piece in pieces[dim, solid]:
            owners[piece].append(solid)
    for solids in sorted({tuple(solids) for solids in owners.values() if len(solids) > 1}):
        text = (
            f"the solids {listed(solids)} overlap. They are bonded, and what they share counts "
            f"once, as part of solid {solids[0]}"
        )
        note("overlapping-solids", text)
    model = replace(model, solid_of={piece: solids[0] for piece, solids in owners.items()})
    if len(parts := parts_of(model)) > 1:
        each = "; ".join(listed(tuple(sorted(part))) for part in parts)
        text = f"the solids form {len(parts)} loose parts, which share no face and pass no force"
        note("loose-solids", f"{text}: {each}")
    groups = tuple(
        replace(g, entities=tuple(new for tag in g.entities for _, new in pieces[g.dim, tag]))
        if g.dim < dim
        else g
        for g in groups
    )
    return replace(model, outline=replace(model.outline, groups=groups))


def imprinted(model: CadModel, points: list[list[float]], cuts_cones: bool) -> CadModel:
    """Make every mesh have a vertex at each point, and edges that run down sharp cones."""
    if not can_cut(model):
        return model
    gmsh, dim = model.gmsh, model.dim
    given = gmsh.model.occ.getEntities()
    height = gmsh.model.getValue(0, gmsh.model.getEntities(0)[0][1], [])[2]
    added = [(0, gmsh.model.occ.addPoint(*[*point, height][:3])) for point in points]
    for tip in model.limits.tips if cuts_cones else []:
        added += _generators(gmsh, tip)
    if not added:
        return model
    pieces = _fragments(gmsh, given, added)
    if not all(own for (own_dim, _), own in pieces.items() if own_dim >= dim - 1):
        raise InputError(
            "OpenCASCADE loses a face when it adds the `point` groups: use faces instead"
        )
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

    before, old = {key: marks(key) for key in given}, set(occ.getEntities())
    with first_error(gmsh):
        pieces = dict(zip(given, occ.fragment(given + tools, [])[1], strict=False))
        occ.synchronize()
        # Gmsh can keep a face whose edges alone were cut. A new start loses a script's layout.
        if (old - set(occ.getEntities())) & set(gmsh.model.getEntities()):
            gmsh.model.removeEntities(gmsh.model.getEntities()[::-1])
            occ.synchronize()
    for dim in {key[0] for key, own in pieces.items() if not own}:
        keys = gmsh.model.getEntities(dim)
        after = np.array([marks(key) for key in keys])
        for key in (key for key, own in pieces.items() if key[0] == dim and not own):
            gaps = np.abs(after - before[key]).max(axis=1)
            pieces[key] = [keys[gaps.argmin()]] if gaps.min() < 1e-6 * np.ptp(after) else []
    return pieces


def listed(solids: tuple[int, ...]) -> str:
    return " and ".join(filter(None, [", ".join(map(str, solids[:-1])), str(solids[-1])]))
