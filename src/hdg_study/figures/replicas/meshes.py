"""Pictures of the structured meshes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from hdg_elasticity import Mesh, structured_mesh
from hdg_elasticity.output.plotting import VIEW, draw_axes_3d
from hdg_study.figures import layout
from hdg_study.meshes.families import dimension, n_of_level
from hdg_study.tables.labels import family_name

_SURFACE, _CUT = to_rgb("#CFE6F5"), to_rgb("#F5C66B")
_LIGHT = np.array([0.3, 0.5, 0.81])


def mesh_pictures(inputs: Sequence[Path], panels: Sequence[tuple[str, int]]) -> Figure:
    is_3d = dimension(panels[0][0]) == 3
    titles = [f"{family_name(family)},{' ' if is_3d else chr(10)}mesh {m}" for family, m in panels]
    columns = 2 if is_3d else len(panels)
    figure, axes = layout.panels(titles, columns, 2.9 if is_3d else layout.WIDTH / columns + 0.3)
    for ax, (family, level) in zip(axes, panels, strict=True):
        mesh = structured_mesh(family, n_of_level(family, level))
        (_draw_cut_open if is_3d else _draw_flat)(ax, mesh)
        ax.autoscale_view()
    return figure


def _draw_flat(ax: Axes, mesh: Mesh) -> None:
    cells = [cell for block in mesh.blocks for cell in mesh.points[block.corners]]
    ax.add_collection(PolyCollection(cells, facecolor=_SURFACE, edgecolor="k", linewidth=0.6))
    ax.set(aspect="equal", xlabel="$x_1$", ylabel="$x_2$", xticks=[0, 1], yticks=[0, 1])
    ax.xaxis.labelpad = ax.yaxis.labelpad = -6
    ax.margins(0)
    ax.grid(False)


def _draw_cut_open(ax: Axes, mesh: Mesh) -> None:
    # The cut passes through cubes, not between them, so that it shows how each is divided.
    is_kept = np.append(~(mesh.cell_centres > 0.36).all(axis=1), False)
    is_exposed = is_kept[mesh.faces.cells].sum(axis=1) == 1
    polygons, colours = [], []
    for block in mesh.blocks:
        for row, local in np.argwhere(is_exposed[block.faces] & is_kept[block.indices, None]):
            corners = mesh.points[block.corners[row, list(block.cell.faces[local])]]
            normal = np.cross(corners[1] - corners[0], corners[2] - corners[0])
            outward = corners[0] - mesh.cell_centres[block.first + row]
            normal *= np.sign(normal @ outward) / np.linalg.norm(normal)
            if normal @ VIEW[:, 2] > 0:
                is_cut = mesh.faces.cells[block.faces[row, local], 1] >= 0
                polygons.append(corners @ VIEW)
                colours.append(
                    np.multiply(_CUT if is_cut else _SURFACE, 0.75 + 0.25 * normal @ _LIGHT)
                )
    order = np.argsort([polygon[:, 2].mean() for polygon in polygons])
    ax.add_collection(
        PolyCollection(
            [polygons[index][:, :2] for index in order],
            facecolors=np.array(colours)[order],
            edgecolor="k",
            linewidth=0.35,
            joinstyle="round",
        )
    )
    draw_axes_3d(ax, mesh.points)
