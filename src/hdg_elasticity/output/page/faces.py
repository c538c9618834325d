"""The page on which faces are picked."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.output.outlines import borders
from hdg_elasticity.output.page.packing import Frame, exactly
from hdg_elasticity.output.page.writing import write_page

_KEYS = ("kind", "area", "length", "radius", "axis", "through", "normal", "centre")


def save_faces(
    path: str | os.PathLike[str], title: str, facets: Mapping[int, Floats], info: dict[str, Any]
) -> None:
    """facets: by number, the corners (n, dim, dim) of each face. info: what `info` prints."""
    dim, faces = info["dimension"], info["faces"]
    corners = [facets[face["number"]] for face in faces]
    owners = np.repeat(np.arange(len(faces)), [dim * len(own) for own in corners])
    x = np.concatenate(corners).reshape(-1, dim)
    frame = Frame.about(x)
    # Faces share no points, so that each point names its face.
    points, index = np.unique(np.column_stack([frame.of(x), owners]), axis=0, return_inverse=True)
    cells = index.reshape(-1, dim)
    body = {
        "x": exactly(points[:, :3]),
        "face": exactly(points[:, 3].astype(int)),
        "triangles": exactly(cells if dim == 3 else cells[:0]),
        "edges": exactly(borders(cells)[0] if dim == 3 else cells),
    }
    keys = [key for key in _KEYS if any(face.get(key) is not None for face in faces)]
    rows = [(face["number"], [_shown(face.get(key)) for key in keys]) for face in faces]
    data = {"dim": dim, "frame": frame.as_data(), "body": body}
    size = " × ".join(map(_shown, info["size"]))
    write_page(path, "faces", data, title=title, keys=keys, rows=rows, size=size, unit=info["unit"])


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(_shown, value))})"
    return f"{value:.6g}" if isinstance(value, float) else value or ""
