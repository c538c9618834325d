"""Draw a field with Matplotlib. 3D bodies are projected on ordinary axes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.tri import Triangulation

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number, positive_number
from hdg_elasticity.output.labels import NO_UNITS, Units, is_stress, labelled, name_of
from hdg_elasticity.output.marking import best_view, draw_marks
from hdg_elasticity.output.outlines import outline
from hdg_elasticity.output.shading import draw_lines, draw_mesh, draw_surface, visible_creases
from hdg_elasticity.output.skin import Skin

_MOST_MOTION = 1e6  # of the body's size
_AT_REST = "0.6"  # the grey of the undeformed outline


def view_from(*angles: float) -> Floats:
    """x @ view gives right, up and near, for an eye at an azimuth and elevation in degrees."""
    if len(angles) != 2:
        raise InputError(f"the view must be two angles, azimuth and elevation, not {angles}")
    azimuth, elevation = np.radians([finite_number(a, "each angle of the view") for a in angles])
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0.0])
    level = np.array([np.cos(azimuth), np.sin(azimuth)])
    towards = np.append(level * np.cos(elevation), np.sin(elevation))
    return np.stack([right, np.cross(towards, right), towards], axis=1)


VIEW = view_from(32, 24)
_VIEWS = [view_from(32 + 90 * turn, height) for height in (24, -24) for turn in range(4)]


def plot_quantity(
    skin: Skin,
    quantity: str,
    ax: Axes | None = None,
    bar_location: str = "right",
    *,
    deformed: bool | float = False,
    view: tuple[float, float] | None = None,
    limits: tuple[float, float] | None = None,
    show_mesh: bool = False,
    units: Units = NO_UNITS,
) -> Axes:
    limits = skin.regular_range(quantity) if limits is None else checked_limits(limits)
    values, scale = skin.quantity(quantity), _scale(skin, deformed)
    frame = VIEW if view is None else view_from(*np.ravel(view).tolist())
    marks = skin.marks and skin.marks.of(quantity)
    if view is None and marks and skin.x.shape[1] == 3:
        frame = best_view(skin, marks, _VIEWS)
    if ax is None:
        from matplotlib import pyplot  # only this needs a backend

        ax = pyplot.figure(layout="constrained").add_subplot()
    x, moved, triangles = skin.x, skin.x + scale * skin.displacement, skin.triangles
    image: Collection
    if x.shape[1] == 3:
        draw_axes_3d(ax, np.concatenate([x, moved]), frame)
        x = x @ frame
        is_lit_below = skin.marks is not None and frame[2, 2] < 0
        image = draw_surface(ax, x, moved @ frame, triangles, values, is_lit_below)
        if show_mesh:
            draw_mesh(ax, moved @ frame, triangles)
        if scale:
            draw_lines(ax, visible_creases(x, x, triangles), _AT_REST, zorder=0)
    else:
        flat = Triangulation(moved[:, 0], moved[:, 1], triangles)
        image = ax.tripcolor(flat, values, shading="gouraud", rasterized=True)
        xlabel, ylabel = (_with_unit(f"$x_{i}$", units.length) for i in (1, 2))
        ax.set(xlabel=xlabel, ylabel=ylabel, aspect="equal")
        ax.margins(0.02 if scale else 0)
        if show_mesh:
            draw_mesh(ax, moved, triangles)
        if scale:
            draw_lines(ax, x[outline(x, triangles)], _AT_REST)
    if scale or not ax.get_title():
        shape = f", deformed × {scale:g}" if scale else ""
        ax.set_title(name_of(quantity) + shape, fontsize="medium")
    if marks and is_stress(quantity):
        draw_marks(ax, skin, marks, scale, frame if x.shape[1] == 3 else np.eye(2))
    ax.autoscale_view()
    ax.grid(False)
    _add_colour_bar(ax, image, values, quantity, bar_location, limits, units)
    return ax


def plot_paths(
    paths: Mapping[str, Mapping[str, Floats]], quantity: str, ax: Axes, units: Units = NO_UNITS
) -> None:
    lines = [ax.plot(columns["distance"], columns[quantity])[0] for columns in paths.values()]
    ax.set_xlabel(_with_unit("distance along the path", units.length))
    ax.set_ylabel(_with_unit(symbol_of(quantity), units.of(quantity)))
    ax.set_title(name_of(quantity), fontsize="medium")
    ax.ticklabel_format(scilimits=(-3, 4), useMathText=True)
    ax.grid(True, color="0.9")
    legend = ax.legend(
        lines, ["-"] * len(lines), loc="upper left", bbox_to_anchor=(1, 1), frameon=False
    )
    for text, name in zip(legend.get_texts(), paths, strict=True):
        text.set(text=name, parse_math=False)


def checked_limits(limits: Any) -> tuple[float, float]:
    ends = [finite_number(end, "each end of the range") for end in np.ravel(limits).tolist()]
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise InputError(
            f"the range of the colours must be a low value and a higher one, not {ends}"
        )
    return ends[0], ends[1]


def _scale(skin: Skin, deformed: bool | float) -> float:
    largest = float(np.linalg.norm(skin.displacement, axis=1).max())
    size = np.ptp(skin.x, axis=0).max()
    if not isinstance(deformed, bool | np.bool_):
        scale = positive_number(deformed, "the scale of the deformed shape")
        if scale * largest > _MOST_MOTION * size:
            raise InputError(
                f"the scale {scale:g} would move the body by over {_MOST_MOTION:g} times its size: "
                f"try {skin.visible_scale:.1g}"
            )
        return scale
    return skin.visible_scale if deformed else 0.0


def _with_unit(words: str, unit: str) -> str:
    return labelled(words, unit.replace("$", r"\$"))


def _add_colour_bar(
    ax: Axes,
    image: Collection,
    values: Floats,
    quantity: str,
    location: str,
    limits: tuple[float, float] | None,
    units: Units,
) -> None:
    lowest, highest, largest, ticks = values.min(), values.max(), np.abs(values).max(), None
    extend = "neither"
    if limits:  # a pointed end shows that values lie beyond it
        image.set_clim(*limits)
        extend = ("neither", "min", "max", "both")[
            int(lowest < limits[0]) + 2 * int(highest > limits[1])
        ]
    elif quantity == "degree":
        ticks = np.arange(lowest, highest + 1)
        image.set_cmap(colormaps["viridis"].resampled(len(ticks)))
        image.set_clim(lowest - 0.5, highest + 0.5)
    elif highest - lowest < 1e-6 * largest:  # constant: do not paint its round-off
        image.set_array(np.full_like(values, values[0]))
        image.set_clim(values[0] - largest / 10, values[0] + largest / 10)
    bar = ax.figure.colorbar(
        image,
        ax=ax,
        label=_with_unit(symbol_of(quantity), units.of(quantity)),
        location=location,
        shrink=0.85,
        ticks=ticks,
        extend=extend,
    )
    bar.ax.ticklabel_format(scilimits=(-3, 4), useMathText=True)


def draw_axes_3d(ax: Axes, x: Floats, view: Floats = VIEW) -> None:
    """Replace the frame by three small arrows beside the body x (points, 3)."""
    flat = (x @ view)[:, :2]
    size = 0.13 * np.ptp(flat, axis=0).max()
    origin = flat.min(axis=0) + size * np.array([-1.0, -0.2])
    for axis, direction in enumerate(view[:, :2]):
        if np.linalg.norm(direction) < 1e-3:  # it points at the eye
            continue
        label_at = origin + size * direction * (1 + 0.4 / np.linalg.norm(direction))
        ax.arrow(*origin, *size * direction, width=size / 60, head_width=size / 8, color="k", lw=0)
        ax.text(
            label_at[0], label_at[1], f"$x_{axis + 1}$", ha="center", va="center", fontsize="small"
        )
        ax.update_datalim([label_at - size / 4])
    ax.set_aspect("equal")
    ax.set_axis_off()


def symbol_of(quantity: str) -> str:
    named = {"von_mises": r"$\sigma_\mathrm{VM}$", "displacement": "$|u|$", "degree": "$k$"}
    symbol = "u" if quantity.startswith("u") else r"\sigma"
    return named.get(quantity, f"${symbol}_{{{quantity[1:]}}}$")
