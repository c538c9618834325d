"""Open a file as one body, whose solids keep their numbers and names."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import gathering_notes, note
from hdg_elasticity.cad.child.cutting import bonded, imprinted, listed
from hdg_elasticity.cad.child.model import CadModel, can_cut
from hdg_elasticity.cad.child.reading import importing
from hdg_elasticity.cad.child.reading.script import LAYOUT, NOT_FOR_PARTS
from hdg_elasticity.cad.child.session import run_script
from hdg_elasticity.cad.files import MILLIMETRES
from hdg_elasticity.cad.records import Group, Outline, Source

_OCC_UNITS = {"m": "M", "in": "INCH"}


def open_model(gmsh: Any, source: Source, cuts_cones: bool = True) -> CadModel:
    with gathering_notes() as notes:
        model = bonded(_as_given(gmsh, source))
    is_imprinted = can_cut(model) or len(model.solid_of) == 1
    outline = replace(model.outline, notes=tuple(notes), is_imprinted=is_imprinted)
    points = [[x / outline.scale for x in point] for point in source.vertices]
    model, cuts_cones = replace(model, outline=outline), cuts_cones and not source.keeps_layout
    try:
        return imprinted(model, points, cuts_cones)
    except InputError:
        if not cuts_cones:
            raise
        gmsh.clear()
        return open_model(gmsh, source, cuts_cones=False)


def _as_given(gmsh: Any, source: Source) -> CadModel:
    names: dict[int, str] = {}
    if source.kind == "geo":
        has_layout, unit = _run(gmsh, source), None
        if (scale := gmsh.option.getNumber("Mesh.ScalingFactor")) != 1:
            if scale <= 0:
                raise InputError("Mesh.ScalingFactor must be positive")
            note("scaled", f"all lengths are multiplied by the script's ScalingFactor, {scale:g}")
    else:
        scale = 1.0 if source.kind == "brep" else 1 / MILLIMETRES[source.unit]
        has_layout, (names, unit) = (
            False,
            importing.import_file(gmsh, source.path, source.kind, scale),
        )
    dim, groups = _dimension(gmsh), _physical_groups(gmsh)
    solids = [tag for _, tag in gmsh.model.getEntities(dim)]
    names = {solid: names.get(solid, importing.label_of(gmsh, dim, solid)) for solid in solids}
    # As in Gmsh's own files, physical groups of solids say what belongs to the body.
    if grouped := {tag for group in groups if group.dim == dim for tag in group.entities}:
        if others := tuple(sorted(set(solids) - grouped)):
            note(
                "left-out", f"the solid(s) {listed(others)} are in no physical group, and left out"
            )
        solids = sorted(grouped)
    else:
        groups += [Group(dim, solid, str(solid), (solid,)) for solid in solids]
        for name in dict.fromkeys(own for own in names.values() if own):
            if name not in map(str, solids):  # which would mean another solid
                groups.append(Group(dim, None, name, tuple(s for s in solids if names[s] == name)))
    box = np.array([gmsh.model.getBoundingBox(dim, solid) for solid in solids])
    diagonal = float(np.linalg.norm(box[:, 3:].max(axis=0) - box[:, :3].min(axis=0)))
    outline = Outline(dim, diagonal, tuple(groups), scale, unit, has_layout)
    return CadModel(gmsh, outline, {solid: solid for solid in solids}, names)


def _run(gmsh: Any, source: Source) -> bool:
    """Whether the script lays out its cells."""
    if source.unit != "mm":
        with TemporaryDirectory() as scratch:  # OpenCASCADE knows no units until it has met STEP
            gmsh.model.occ.addPoint(0, 0, 0)
            gmsh.model.occ.synchronize()
            gmsh.write(str(Path(scratch, "point.step")))
            gmsh.clear()
        gmsh.option.setString("Geometry.OCCTargetUnit", _OCC_UNITS[source.unit])
    without = NOT_FOR_PARTS if source.keeps_layout else f"{NOT_FOR_PARTS}|{LAYOUT}"
    has_layout = run_script(gmsh, source.path, source.numbers, without)
    model, faces = gmsh.model, importing.loose(gmsh, 2)
    if model.getDimension() == 3:
        if faces and not model.getPhysicalGroups(3):
            tags = listed(tuple(tag for _, tag in faces))
            note("left-out", f"the surface(s) {tags} bound no volume, and are left out")
    # Sewing renumbers the faces, and so would lose their groups.
    elif set(faces) <= set(model.occ.getEntities(2)) and not model.getPhysicalGroups():
        for opening in importing.close_loose_faces(gmsh, 1.0)[1]:
            importing.note_opening(opening, 1.0)
    return has_layout


def _dimension(gmsh: Any) -> int:
    dim = int(gmsh.model.getDimension())
    if dim < 2:
        raise InputError(
            "the file holds no solid and no face. If it is an assembly that only refers to other "
            "files, export it as a single file"
        )
    if dim == 2 and not importing.is_flat(gmsh):
        raise InputError(
            "the file holds no solid, only faces that enclose none. Export the part as a solid; "
            "a flat part must lie in a plane z = constant, and shells are not solved"
        )
    return dim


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
