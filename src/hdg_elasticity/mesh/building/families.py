"""The paper's structured meshes of the unit square and cube, with n cells along a side."""

from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.values import choice, whole_number
from hdg_elasticity.mesh.connect import connect
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.cells import HEX, PRISM, PYRAMID, QUAD, TET, TRIANGLE, CellType
from hdg_elasticity.runtime.memory import require_memory

MAX_N = 10**6
_WITH_CENTRES = ("tri", "tet", "prism-crossed", "pyramid")
_BYTES_PER_CELL = 1500  # at the peak of `connect`


@dataclass(frozen=True)
class Family:
    cell: CellType
    pattern: Floats  # (cells, corners, dim): how the unit square or cube is cut

    def n_cells(self, n: int) -> int:
        return int(len(self.pattern) * n**self.cell.dim)


def _cones(bases: list[Floats], apex: Floats) -> Floats:
    return np.array([[*base, apex] for base in bases])


def _quarters(square: Floats) -> Floats:
    return _cones([square[list(edge)] for edge in QUAD.faces], square.mean(axis=0))


def _extruded(triangles: Floats) -> Floats:
    return np.concatenate([np.insert(triangles, 2, height, axis=2) for height in (0, 1)], axis=1)


_SIDES = [HEX.vertices[list(face)] for face in HEX.faces]

FAMILIES = {
    "quad": Family(QUAD, QUAD.vertices[None]),
    "tri": Family(TRIANGLE, _quarters(QUAD.vertices)),
    "tri-diagonal": Family(TRIANGLE, QUAD.vertices[[[0, 1, 2], [0, 2, 3]]]),
    "hex": Family(HEX, HEX.vertices[None]),
    "tet": Family(TET, _cones([part for side in _SIDES for part in _quarters(side)], HEX.centre)),
    "prism": Family(PRISM, HEX.vertices[[[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]]),
    "prism-crossed": Family(PRISM, _extruded(_quarters(QUAD.vertices))),
    "pyramid": Family(PYRAMID, _cones(_SIDES, HEX.centre)),
}


def structured_mesh(family: str, n: int) -> Mesh:
    """The unit square or cube, with face groups xmin, xmax, ymin, ymax (zmin, zmax)."""
    chosen = FAMILIES[choice(family, "family", FAMILIES)]
    n, dim = whole_number(n, "n", 1, MAX_N), chosen.cell.dim
    require_memory(_BYTES_PER_CELL * chosen.n_cells(n), f"the {family} mesh n={n}", "Lower n.")

    # Face and body centres are whole numbers on the lattice of half steps.
    lattice = (2 * n + 1,) * dim
    origins = 2 * np.indices((n,) * dim).reshape(dim, -1).T
    steps = origins[:, None, None] + np.rint(2 * chosen.pattern).astype(int)
    used, nodes = np.unique(
        np.ravel_multi_index(tuple(np.moveaxis(steps, -1, 0)), lattice), return_inverse=True
    )
    points = np.stack(np.unravel_index(used, lattice), axis=1) / (2 * n)
    mesh = connect(points, [(chosen.cell, nodes.reshape(-1, chosen.cell.n_corners))])

    boundary, groups = mesh.faces.boundary, mesh.face_groups
    for letter, along in zip("xyz", mesh.face_centres(boundary).T, strict=False):
        groups = groups.plus(f"{letter}min", boundary[along == 0])
        groups = groups.plus(f"{letter}max", boundary[along == 1])
    return replace(mesh, face_groups=groups)


def distorted_mesh(family: str, n: int, seed: int = 0) -> Mesh:
    """A structured mesh whose interior vertices move at random, by up to 15 % of an edge."""
    mesh = structured_mesh(family, n)
    shortest_edge = (0.5 if family in _WITH_CENTRES else 1.0) / n
    shift = np.random.default_rng(seed).uniform(-1, 1, mesh.points.shape) * 0.15 * shortest_edge
    interior = ((mesh.points > 0) & (mesh.points < 1)).all(axis=1, keepdims=True)
    return replace(mesh, points=mesh.points + shift * interior)
