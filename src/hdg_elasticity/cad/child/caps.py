"""Split the *caps*: cells with two faces on one smooth surface.

Once those are curved they meet at 180°, so the Jacobian vanishes wherever the other nodes are.
"""

from itertools import combinations
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, find_rows

SIMPLEX_CODES = {1: 1, 2: 2, 3: 4}  # Gmsh's element types, by dimension
_BLUNT = np.cos(np.radians(125))  # of the angle between the faces, while they are flat


def split_caps(gmsh: Any, dim: int, entity: int, faces: list[int], x: Floats) -> None:
    """Halve the edge between the two far corners of each. x: by the label of each node."""
    mesh = gmsh.model.mesh
    cells = _simplices(gmsh, dim, entity)
    skin = np.sort(np.concatenate([_simplices(gmsh, dim - 1, face) for face in faces]), axis=1)
    on_skin = {(int(a), int(b)) for i, j in combinations(range(dim), 2) for a, b in skin[:, [i, j]]}
    is_outer = np.column_stack(
        [find_rows(skin, np.sort(np.delete(cells, i, axis=1), axis=1)) >= 0 for i in range(dim + 1)]
    )
    edges = set()
    for row in np.flatnonzero(is_outer.sum(axis=1) >= 2):
        # The columns are the normals of the faces opposite each corner.
        normals = np.linalg.pinv(
            np.column_stack([x[cells[row], :dim] - x[cells[row, 0], :dim], np.ones(dim + 1)])
        )[:dim]
        normals /= np.linalg.norm(normals, axis=0)
        for i, j in combinations(np.flatnonzero(is_outer[row]), 2):
            if -normals[:, i] @ normals[:, j] < _BLUNT:
                edges.add(tuple(sorted(cells[row, [i, j]].tolist())))
    if not (edges := edges - on_skin):
        return

    label = max(mesh.getMaxNodeTag(), len(x) - 1)
    x = np.vstack([x, np.zeros((label + 1 + len(edges) - len(x), 3))])
    for first, second in sorted(edges):
        label += 1
        around = (cells == first).any(axis=1) & (cells == second).any(axis=1)
        halves = np.vstack(
            [np.where(cells[around] == end, label, cells[around]) for end in (first, second)]
        )
        x[label] = _best_place(x, halves, label, (x[first] + x[second]) / 2)
        mesh.addNodes(dim, entity, [label], x[label])
        cells = np.vstack([cells[~around], halves])
    mesh.removeElements(dim, entity)
    mesh.addElementsByType(entity, SIMPLEX_CODES[dim], [], cells.ravel())


def _best_place(x: Floats, cells: Ints, label: int, middle: Floats) -> Floats:
    """On the way from the middle of the edge to that of its cells: where the least is largest."""
    dim, is_new = cells.shape[1] - 1, (cells == label)[..., None]
    places = middle + np.linspace(0, 1, 6)[:, None] * (
        x[cells[cells != label]].mean(axis=0) - middle
    )
    corners = np.where(is_new, places[:, None, None], x[cells])[..., :dim]
    volumes = np.linalg.det(corners[:, :, 1:] - corners[:, :, :1])
    best: Floats = places[(volumes * np.sign(volumes[0])).min(axis=1).argmax()]
    return best


def _simplices(gmsh: Any, dim: int, entity: int) -> Ints:
    labels = gmsh.model.mesh.getElementsByType(SIMPLEX_CODES[dim], entity)[1]
    return np.asarray(labels, dtype=np.int64).reshape(-1, dim + 1)
