"""Import a STEP, IGES or BREP file. What it holds and the part lacks gets a note."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.cad.child.reading.sewing import Opening, sewn
from hdg_elasticity.cad.child.reading.step import Body, StepFile, authored
from hdg_elasticity.cad.child.session import first_error
from hdg_elasticity.cad.records import Key


def import_file(
    gmsh: Any, path: Path, kind: str, scale: float
) -> tuple[dict[int, str], str | None]:
    """The names of the solids, and the file's own unit. scale: for lengths in messages."""
    try:
        with first_error(gmsh):
            gmsh.model.occ.importShapes(str(path), highestDimOnly=False, format=kind)
            gmsh.model.occ.synchronize()
    except InputError as error:
        raise InputError(f"the file is damaged, or not {kind.upper()} ({error})") from None
    step = StepFile(path) if kind == "step" else None
    bodies = step.bodies() if step else []
    for name in step.other_files() if step else []:
        if not (path.parent / name).is_file():
            note("left-out", f"the assembly refers to the file '{name}', which is missing")

    solids, unclaimed = [tag for _, tag in gmsh.model.getEntities(3)], list(bodies)
    names = _names(gmsh, solids, unclaimed, [body for body in bodies if body.is_solid])
    made, openings = close_loose_faces(gmsh, scale)
    names |= _names(gmsh, made, unclaimed, list(unclaimed))
    for opening in openings:
        body = next((body for body in unclaimed if body.faces == opening.faces), None)
        unclaimed = [other for other in unclaimed if other is not body]
        note_opening(opening, scale, body.name if body else "")
    read = {body.record for body in bodies if not any(body is own for own in unclaimed)}
    if gmsh.model.getDimension() == 3 and len(solids) < len(bodies) and not (made or openings):
        for body in {own.record: own for own in unclaimed if own.record not in read}.values():
            called = f"'{body.name}'" if body.name else f"#{body.record}"
            note("left-out", f"the body {called} cannot be read, and is left out")
    _remove_wires(gmsh)
    return names, step.unit() if step else None


def close_loose_faces(gmsh: Any, scale: float) -> tuple[list[int], list[Opening]]:
    """The new solids, and what stays open. The faces of a flat part stay as they are."""
    faces = [tag for _, tag in loose(gmsh, 2)]
    if not faces or (gmsh.model.getDimension() == 2 and is_flat(gmsh)):
        return [], []
    found = sewn(gmsh, faces)
    if not gmsh.model.getEntities(3):
        raise InputError(
            "the file holds no solid, only faces that enclose none: "
            f"{_gap(max(found.openings, key=lambda own: own.faces), scale)}. Export the part as a "
            "solid; a flat part must lie in a plane z = constant, and shells are not solved"
        )
    if found.solids:
        text = f"{found.faces} loose face(s) are sewn into {len(found.solids)} solid(s)"
        text += f", with {found.cavities} closed cavity(s)" if found.cavities else ""
        note(
            "sewn",
            text + (f". Gaps of up to {scale * found.gap:.2g} are closed" if found.gap else ""),
        )
    return found.solids, found.openings


def note_opening(opening: Opening, scale: float, name: str = "") -> None:
    whose = f" of the body '{name}'" if name else ""
    text = (
        f"{opening.faces} face(s){whose} enclose no solid, and are left out: {_gap(opening, scale)}"
    )
    note("left-out", text, scale * opening.at)


def loose(gmsh: Any, dim: int) -> list[Key]:
    """The entities that neither bound another, nor lie within one."""
    model = gmsh.model
    hosts = [key for key in model.getEntities() if key[0] > max(dim, 1)]
    within = {own for host in hosts for own in model.mesh.getEmbedded(*host)}
    keys = (key for key in model.getEntities(dim) if key not in within)
    return [key for key in keys if not len(model.getAdjacencies(*key)[0])]


def is_flat(gmsh: Any) -> bool:
    boxes = np.array([gmsh.model.getBoundingBox(*key) for key in gmsh.model.getEntities(2)])
    extent = boxes[:, 3:].max(axis=0) - boxes[:, :3].min(axis=0)
    return bool(extent[2] < 1e-5 * extent.max() + 3e-7)  # OpenCASCADE pads its boxes by 1e-7


def label_of(gmsh: Any, dim: int, tag: int) -> str:
    """Gmsh gives the path through the assembly, then the material and the layer."""
    label = re.sub(r" & .*& .*", "", gmsh.model.getEntityName(dim, tag))
    return authored(label.rpartition("/")[2])


def _gap(opening: Opening, scale: float) -> str:
    at = f"({', '.join(f'{x:.6g}' for x in (scale * opening.at).round(9) + 0.0)})"
    if opening.width is None:
        return f"they are open at {at}"
    return f"they leave a gap at {at}, which is about {scale * opening.width:.2g} wide"


def _names(
    gmsh: Any, solids: list[int], unclaimed: list[Body], bodies: list[Body]
) -> dict[int, str]:
    """Match the solids to those `bodies` in order, by their faces and by Gmsh's own labels.

    The matches are taken out of `unclaimed`.
    """
    names = {}
    for by_faces in (True, False):  # OpenCASCADE may split or drop a face
        rest = [solid for solid in solids if solid not in names]
        for solid in rest if by_faces or len(rest) == len(bodies) else []:
            faces = len(gmsh.model.getBoundary([(3, solid)], False))
            label = gmsh.model.getEntityName(3, solid)
            for body in bodies:
                is_labelled = not (label and body.product.isascii()) or body.product in label
                if is_labelled and (body.faces == faces or not by_faces):
                    names[solid] = body.name
                    bodies.remove(body)
                    unclaimed.remove(body)
                    break
    return {solid: names.get(solid, label_of(gmsh, 3, solid)) for solid in solids}


def _remove_wires(gmsh: Any) -> None:
    model = gmsh.model
    curves, points = loose(gmsh, 1), loose(gmsh, 0)
    if (curves or points) and model.getDimension() >= 2:
        counts = [f"{len(own)} {w}(s)" for own, w in ((curves, "curve"), (points, "point")) if own]
        note("curves-left-out", f"{' and '.join(counts)} lie on no face, and are left out")
        model.occ.remove(curves + points, recursive=True)
        model.occ.synchronize()
