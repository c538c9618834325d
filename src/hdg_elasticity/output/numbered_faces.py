"""Draw the faces of a part with their numbers: a solid from two opposite sides.

A number stands on its face if it fits there. Otherwise it stands in a ring round the part, with a
line to the face.
"""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy import ndimage
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree, distance_matrix

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.output.plotting import draw_axes_3d, view_from

_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.4}
_PIXELS = 800  # across the part
_INCHES, _LABEL = 4.0, 0.13  # across a part with few faces, and from a label's middle to its corner
_MOST_INCHES, _MARGIN = 16.0, 0.6


@dataclass(frozen=True)
class Spots:
    """By face: the point farthest from all others, and how far that is; 0 if it is not seen."""

    at: Floats  # (faces, 2)
    room: Floats  # (faces,)
    box: Floats  # (2, 2): the corners of the picture

    @property
    def diagonal(self) -> float:
        return float(np.linalg.norm(self.box[1] - self.box[0]))


def numbered_faces(facets: Mapping[int, Floats], view: Sequence[float] | None) -> Figure:
    """facets: by number, the corners (n, dim, dim) of the triangles or lines of each face."""
    numbers, faces = np.array(list(facets)), list(facets.values())
    inches = float(np.clip(len(faces) * _LABEL * 2 / np.pi, _INCHES, _MOST_INCHES))
    figure, frames = Figure(), []
    if faces[0].shape[1] == 2:
        axes = [figure.add_axes((0.1, 0.1, 0.88, 0.88), xlabel="$x_1$", ylabel="$x_2$")]
        spots = [_draw_outline(axes[0], faces)]
    else:
        azimuth, elevation = view or (32, 24)
        axes = [figure.add_axes((left, 0, 0.5, 1)) for left in (0, 0.5)]
        frames = [view_from(azimuth, elevation), view_from(azimuth + 180, -elevation)]
        spots = [_draw_solid(ax, faces, frame) for ax, frame in zip(axes, frames, strict=True)]
    side = (inches + 2 * _MARGIN) / axes[0].get_position(original=True).height
    figure.set_size_inches(len(axes) * side, side)

    rooms = np.array([own.room / own.diagonal * inches for own in spots])
    fits = rooms > _LABEL
    for index, (ax, own) in enumerate(zip(axes, spots, strict=True)):
        inch, middle = own.diagonal / inches, own.box.mean(axis=0)
        reach = (inches / 2 + _MARGIN) * inch * np.array([-1, 1])
        if frames:  # in the corner that the ring leaves free
            corner = middle + inch * (np.array([[0.4, 0], [3.4, 0]]) - inches / 2)
            draw_axes_3d(ax, corner @ frames[index][:, :2].T, frames[index])
        ax.set(xlim=middle[0] + reach, ylim=middle[1] + reach, aspect="equal")
        for number, at in zip(numbers[fits[index]], own.at[fits[index]], strict=True):
            _label(ax, number, at)
        is_led = ~fits.any(axis=0) & (rooms.argmax(axis=0) == index) & (own.room > 0)
        _label_in_ring(ax, numbers[is_led], own.at[is_led], middle, inches / 2, inch)
    if len(unseen := numbers[rooms.max(axis=0) == 0]):
        words = f"Not seen from these sides: {', '.join(map(str, unseen))}. Try --view or --report."
        figure.text(0.5, 0, textwrap.fill(words, 110), ha="center", va="top", fontsize="small")
    return figure


def _label(ax: Axes, number: int, at: Floats) -> None:
    ax.text(at[0], at[1], str(number), ha="center", va="center", fontsize="x-small", bbox=_BOX)


def _label_in_ring(
    ax: Axes, numbers: Ints, at: Floats, middle: Floats, radius: float, inch: float
) -> None:
    """radius: of the part, in inches. The lines are as short as can be, and so do not cross."""
    places = np.zeros((0, 2))
    while len(places) < max(len(numbers), 1):
        radius += 2 * _LABEL
        turns = np.linspace(0, 2 * np.pi, int(np.pi * radius / _LABEL), endpoint=False)
        ring = middle + radius * inch * np.stack([np.cos(turns), np.sin(turns)], axis=1)
        places = np.vstack([places, ring])
    places = places[linear_sum_assignment(distance_matrix(at, places))[1]]
    for number, start, end in zip(numbers, at, places, strict=True):
        ax.plot(*np.stack([start, end], axis=1), "k.-", lw=0.4, ms=2, markevery=[0], clip_on=False)
        _label(ax, number, end)


def _draw_outline(ax: Axes, faces: list[Floats]) -> Spots:
    steps = np.linspace(0, 1, 9)[:, None, None]
    points = [(own[:, 0] + steps * (own[:, 1] - own[:, 0])).reshape(-1, 2) for own in faces]
    at, room = [], []
    for index, own in enumerate(points):
        ax.add_collection(LineCollection(list(faces[index]), colors=f"C{index}", linewidths=2))
        others = np.vstack([np.zeros((0, 2)), *points[:index], *points[index + 1 :]])
        gaps = KDTree(others).query(own)[0]
        at.append(own[gaps.argmax()])
        room.append(gaps.max() / 2)  # the other half is for the others' labels
    x = np.vstack(points)
    return Spots(np.array(at), np.array(room), np.array([x.min(axis=0), x.max(axis=0)]))


def _draw_solid(ax: Axes, faces: list[Floats], frame: Floats) -> Spots:
    x = np.concatenate(faces) @ frame
    low, high = x.min(axis=(0, 1)), x.max(axis=(0, 1))
    pixel = float(np.linalg.norm((high - low)[:2])) / _PIXELS
    seen = _nearest_triangles((x - low) / pixel + 2)  # with a blank rim
    face = np.append(np.repeat(np.arange(len(faces)), [len(own) for own in faces]), -1)[seen]
    normals = np.cross(x[:, 1] - x[:, 0], x[:, 2] - x[:, 0])
    facing = np.abs(normals[:, 2]) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    colours = 0.35 + 0.65 * colormaps["tab20"](7 * face % 20)
    colours[..., :3] *= 0.6 + 0.4 * facing[seen, None]
    colours[..., 3] = face >= 0
    start = low[:2] - 2.5 * pixel
    end = start + pixel * np.array(seen.shape)
    ax.imshow(colours.swapaxes(0, 1), origin="lower", extent=(start[0], end[0], start[1], end[1]))

    is_inner = ndimage.maximum_filter(face, 3) == ndimage.minimum_filter(face, 3)
    room = (0.5 + ndimage.distance_transform_edt(is_inner)).ravel()
    best = np.zeros(len(faces) + 1, dtype=np.int64)
    order = np.argsort(room)
    best[face.ravel()[order]] = order  # of repeated indices, the last counts
    is_seen = np.isin(np.arange(len(faces)), face)
    at = low[:2] + pixel * (np.stack(np.unravel_index(best[:-1], face.shape), axis=1) - 2)
    return Spots(at, pixel * room[best[:-1]] * is_seen, np.array([low[:2], high[:2]]))


def _nearest_triangles(x: Floats) -> Ints:
    """(across, up): which of the triangles x (t, 3, 3), given in pixels, is seen at each; or −1."""
    shape = tuple(x[..., :2].max(axis=(0, 1)).astype(int) + 3)
    seen, nearness = np.full(shape, -1), np.full(shape, -np.inf)
    is_open = np.abs(np.cross(x[:, 1] - x[:, 0], x[:, 2] - x[:, 0])[:, 2]) > 1e-6
    # (t, 3, 3): the barycentric coordinates of a pixel are (across, up, 1) @ this
    weights = np.zeros_like(x)
    weights[is_open] = np.linalg.inv(x[is_open] * [1, 1, 0] + [0, 0, 1])
    lows, highs = np.ceil(x.min(axis=1)).astype(int), x.max(axis=1).astype(int) + 1
    for t in np.flatnonzero(is_open & (highs > lows)[:, :2].all(axis=1)):
        box = np.s_[lows[t, 0] : highs[t, 0], lows[t, 1] : highs[t, 1]]
        across, up = (np.arange(own.start, own.stop) for own in box)
        shares = across[:, None, None] * weights[t, 0] + up[:, None] * weights[t, 1] + weights[t, 2]
        near = shares @ x[t, :, 2]
        wins = (shares.min(axis=2) > -1e-9) & (near > nearness[box])
        seen[box][wins], nearness[box][wins] = t, near[wins]
    return seen
