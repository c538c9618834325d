"""The supports and loads, for the page."""

from typing import Any

import numpy as np

from hdg_elasticity.mesh.edges import curves
from hdg_elasticity.output.outlines import sharp_edges
from hdg_elasticity.output.page.packing import Frame, exactly
from hdg_elasticity.output.setup.body import Body
from hdg_elasticity.output.setup.symbols import (
    arrow_of,
    colours_of_groups,
    colours_of_materials,
    legend_of,
    spread,
    tractions,
)
from hdg_elasticity.problem.model import Model


def drawn_body(body: Body, frame: Frame) -> dict[str, Any]:
    x = frame.of(body.x)
    edges = sharp_edges(x, body.triangles)
    return {"x": exactly(x), "triangles": exactly(body.triangles), "edges": exactly(edges)}


def drawn_conditions(
    model: Model, body: Body, frame: Frame
) -> tuple[dict[str, Any], list[tuple[str | None, str]]]:
    """What the script draws, and its legend."""
    mesh, colour_of = model.mesh, colours_of_groups(model)
    palette, paint = colours_of_materials(model), model.material_of_cell[body.cells]
    lines, points, arrows = [], [], []
    for boundary in sorted(model.boundaries, key=lambda own: own.is_load):
        faces, colour = np.flatnonzero(boundary.covers), colour_of[boundary.name]
        if mesh.dim == 2:
            lines.append((colour, curves(mesh, mesh.faces.corners[faces])))
        else:
            paint[boundary.covers[body.faces]] = len(palette)
            palette.append(colour)
            points.append((colour, mesh.face_centres(faces[mesh.faces.cells[faces, 1] >= 0])))
        if boundary.is_load:
            x, traction, normal, _ = tractions(model, boundary)
            if largest := np.linalg.norm(traction, axis=1).max():
                ends = [
                    arrow_of(x[i], traction[i] / largest, normal[i], frame.size)
                    for i in spread(x, frame.size)
                ]
                arrows.append((colour, np.array(ends)))
    for pin in model.pins:
        if pin.places.shape[1] == 2:
            lines.append((colour_of[pin.name], curves(mesh, pin.places)))
        else:
            points.append((colour_of[pin.name], mesh.points[pin.places[:, 0]]))
    chords = [(colour, np.stack([x[:, :-1], x[:, 1:]], axis=2)) for colour, x in lines]
    drawn = {
        key: [{"colour": colour, "x": exactly(frame.of(x))} for colour, x in found if len(x)]
        for key, found in (("lines", chords), ("points", points), ("arrows", arrows))
    }
    painted = {"palette": palette, "paint": exactly(paint), "materials": len(model.laws)}
    return drawn | painted, legend_of(model)
