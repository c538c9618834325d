"""Slender bodies along x, thin along the last axis, and the errors of their solutions."""

from dataclasses import replace

import numpy as np

import hdg_elasticity as hdg

YOUNG = 2e11
_CUTS = {
    "quad": ("quadrilateral", [[0, 1, 2, 3]]),
    "tri": ("triangle", [[0, 1, 2], [0, 2, 3]]),
    "hex": ("hexahedron", [list(range(8))]),
    "prism": ("prism", [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]),
    "tet": ("tetrahedron", [[0, a, b, 6] for a, b in ("12", "23", "37", "74", "45", "51")]),
}


def box(family, counts, sizes):
    """With the face groups `root`, `tip`, `top` and in 3D `side`."""
    axes = [np.linspace(0, size, n + 1) for size, n in zip(sizes, counts, strict=True)]
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    node, ring = (
        np.arange(grid[..., 0].size).reshape(grid.shape[:-1]),
        [(0, 0), (1, 0), (1, 1), (0, 1)],
    )
    offsets = ring if len(sizes) == 2 else [(*corner, z) for z in (0, 1) for corner in ring]
    corners = np.column_stack(
        [node[tuple(map(slice, start, np.add(start, counts)))].ravel() for start in offsets]
    )
    name, cuts = _CUTS[family]
    cells = np.vstack([corners[:, np.array(cut, dtype=int)] for cut in cuts])
    mesh = hdg.mesh_from_arrays(grid.reshape(-1, len(sizes)), {name: cells})
    planes = {"root": (0, 0), "tip": (0, sizes[0]), "top": (-1, sizes[-1]), "side": (1, 0)}
    for group, (axis, place) in list(planes.items())[: len(sizes) + 1]:
        mesh = mesh.with_face_group(group, lambda *x, i=axis, at=place: x[i] == at)
    return mesh


def stretched_plate(mesh, sag, poisson=0.0):
    """Tension, and a pressure that makes the tip sag by about `sag` times its stretch."""
    length, rest = mesh.length, [0] * (mesh.dim - 1)
    conditions = {
        "root": hdg.Displacement([0, *rest]),
        "tip": hdg.Traction([1e8, *rest]),
        "top": hdg.Pressure(sag * 1e8 * 2 / 3 / length**3),
    }
    return hdg.Problem(mesh, hdg.Material(YOUNG, poisson), conditions)


def bent_bar(mesh, poisson, contrast=1.0, stretch=0.0, bend=1.0):
    """σ11 = stretch + bend (z − ½), with the first layer of cells softer by `contrast`.

    The displacement is quadratic, so from degree 2 it is the discrete solution too. Returns the
    problem, and functions for that displacement and the stress. The layers contract alike.
    """
    d, layer = mesh.dim, np.unique(mesh.points[:, 0])[1]
    if d == 3:
        lateral, soft_poisson, stiff, soft = poisson, poisson / contrast, 1, contrast
    else:  # plane strain
        lateral = poisson * (1 + poisson)
        soft_poisson = 2 * lateral / contrast / (1 + np.sqrt(1 + 4 * lateral / contrast))
        stiff, soft = 1 - poisson**2, contrast * (1 - soft_poisson**2)

    def displacement(*point):
        x, y, z = point[0], point[1] * (d - 2), point[-1] - 0.5
        near, far = np.minimum(x, layer), np.maximum(x - layer, 0)
        sag = soft * near * (near / 2 + far) + stiff * far**2 / 2
        u1 = (stretch + bend * z) * (soft * near + stiff * far)
        u2 = -lateral * (stretch + bend * z) * y
        u3 = -lateral * (stretch * z + bend * (z**2 - y**2) / 2) - bend * sag
        return [u / YOUNG for u in ((u1, u2, u3) if d == 3 else (u1, u3))]

    def stress(*point):
        return [stretch + bend * (point[-1] - 0.5), *[0 * point[0]] * (3 * d - 4)]

    materials = {
        "all": hdg.Material(YOUNG, poisson),
        "soft": hdg.Material(YOUNG / contrast, soft_poisson),
    }
    conditions = {
        "root": hdg.Displacement(displacement),
        "tip": hdg.Traction(lambda *x: stress(*x)[:d]),
    }
    mesh = mesh.with_cell_group("soft", lambda x, *_: x < layer)
    return hdg.Problem(mesh, materials, conditions), displacement, stress


def shaken(mesh, seed=0):
    """With the planes across x moved along it, so that no two layers of cells are alike."""
    places, layer = np.unique(mesh.points[:, 0], return_inverse=True)
    places[1:-1] += 0.3 * places[1] * np.random.default_rng(seed).uniform(-1, 1, len(places) - 2)
    return replace(mesh, points=np.column_stack([places[layer], mesh.points[:, 1:]]))


def solved(problem, degree=2, **options):
    """With no second solve, and no notes about the discretisation."""
    return hdg.discretise(problem, degree, **options, progress=False).solve()


def samples(solution):
    """Points (d, n) in all cells, and the displacement and the stress there."""
    parts = []
    for part in solution.fields.batches:
        points = part.batch.shapes.inside(2)
        fields = (np.moveaxis(values, 2, 0) for values in (part.u(points), part.stress(points)))
        parts.append([v.reshape(len(v), -1) for v in (part.batch.positions(points.x), *fields)])
    return [np.concatenate(own, axis=1) for own in zip(*parts, strict=True)]


def errors(solution, displacement, stress):
    """The largest of each, over the largest value. The right ones are functions or samples."""
    x, *found = samples(solution)
    right = [np.array(own(*x)) if callable(own) else own for own in (displacement, stress)]
    return np.array(
        [np.abs(a - b).max() / np.abs(b).max() for a, b in zip(found, right, strict=True)]
    )
