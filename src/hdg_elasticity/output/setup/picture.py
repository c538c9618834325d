"""Draw the set-up, with a legend that says what each colour stands for."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import number_rows
from hdg_elasticity.mesh.edges import curves
from hdg_elasticity.output.plotting import VIEW, view_from
from hdg_elasticity.output.setup.body import body_of
from hdg_elasticity.output.setup.scene import Scene
from hdg_elasticity.output.setup.symbols import (
    colours_of_groups,
    colours_of_materials,
    legend_of,
    tractions,
)
from hdg_elasticity.problem.boundaries import Boundary
from hdg_elasticity.problem.model import Model, resolve
from hdg_elasticity.problem.problem import Problem


def draw_setup(
    problem: Problem, probes: Mapping[str, ArrayLike], view: ArrayLike | None, show_mesh: bool
) -> Figure:
    model, dim = resolve(problem), problem.mesh.dim
    front = VIEW if view is None else view_from(*np.ravel(view).tolist())
    frames = [np.eye(2)] if dim == 2 else [front, front * [-1, 1, -1]]  # and from behind
    width, height = np.ptp(model.mesh.points @ frames[0], axis=0)[:2]
    inches = 1.2 + 0.2 * len(problem.boundaries) / len(frames) + 4 * min(height / width + 0.1, 1.1)
    figure = Figure(figsize=(2 + 4 * len(frames), inches), layout="constrained")
    body, colour_of = body_of(model.mesh), colours_of_groups(model)
    colours = np.array([to_rgb(own) for own in colours_of_materials(model)])
    painted = colours[model.material_of_cell[body.cells]]
    for boundary in sorted(model.boundaries, key=lambda b: not b.is_load) if dim == 3 else ():
        painted[boundary.covers[body.faces]] = 0.35 + 0.65 * np.array(
            to_rgb(colour_of[boundary.name])
        )

    for index, frame in enumerate(frames, start=1):
        scene = Scene(figure.add_subplot(1, len(frames), index), body, frame)
        scene.paint(painted, show_mesh)
        _draw_conditions(scene, model, colour_of)
        for name, given in probes.items():
            x = _points(given, name, dim)
            scene.ax.plot(*scene.flat(x).T, "k--", lw=1, zorder=3)
            scene.marks(x, marker="o", color="k")
            scene.label(x, str(name))
        scene.ax.autoscale_view()
        scene.ax.grid(False)
    _add_legend(figure, model)
    return figure


def _points(given: Any, name: str, dim: int) -> Floats:
    rows = number_rows(np.atleast_2d(np.array(given, dtype=object)), f"the probe '{name}'")
    if any(len(row) != dim for row in rows):
        raise InputError(f"the probe '{name}' needs {dim} coordinates")
    return np.array(rows)


def _draw_conditions(scene: Scene, model: Model, colour_of: Mapping[str, str]) -> None:
    mesh = model.mesh
    for boundary in model.boundaries:
        faces, colour = np.flatnonzero(boundary.covers), colour_of[boundary.name]
        if mesh.dim == 2:
            scene.lines(curves(mesh, mesh.faces.corners[faces]), color=colour, lw=3)
        elif len(inner := faces[mesh.faces.cells[faces, 1] >= 0]):
            scene.marks(mesh.face_centres(inner), marker=".", color=colour)
        if boundary.is_load:
            _draw_load(scene, model, boundary, colour)
    for pin in model.pins:
        if pin.places.shape[1] == 2:
            scene.lines(curves(mesh, pin.places), color=colour_of[pin.name], lw=3)
        else:
            scene.marks(mesh.points[pin.places[:, 0]], marker="^", ms=11, color=colour_of[pin.name])


def _draw_load(scene: Scene, model: Model, load: Boundary, colour: str) -> None:
    x, traction, normal, centre = tractions(model, load)
    scene.arrows(x, traction, normal, colour)
    if load.total is not None and load.total.at is not None:
        lever = scene.flat(np.array([load.total.at, centre]))
        scene.ax.plot(*lever.T, ":x", color=colour, markevery=[0], zorder=4)


def _add_legend(figure: Figure, model: Model) -> None:
    entries = [
        (Patch(fc=colour, ec="0.4", lw=0.5) if colour else Line2D([], [], ls=""), words)
        for colour, words in legend_of(model)
    ]
    # Users' text is set afterwards, so that it stays text.
    legend = figure.legend(
        [handle for handle, _ in entries],
        ["-"] * len(entries),
        loc="outside lower center",
        ncols=len(figure.axes),
        frameon=False,
        fontsize="small",
    )
    for text, (_, words) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=words, parse_math=False)
