"""Slender, nearly incompressible and layered bodies whose answers are known.

Each is one unit thick. Plane problems are in plane strain; in 3D they lie between two planes of
symmetry, normal to z.
"""

from dataclasses import dataclass

import numpy as np

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import FAMILIES
from hdg_elasticity.reference.cells import HEX

E = 2e11
_AROUND_DIAGONAL = [[0, a, b, 6] for a, b in ((1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1))]
PATTERNS = {name: (family.cell, family.pattern) for name, family in FAMILIES.items()}
PATTERNS["tet"] = (FAMILIES["tet"].cell, HEX.vertices[_AROUND_DIAGONAL])


@dataclass(frozen=True)
class Answer:
    quantity: str  # "displacement" or "stress"
    point: list
    component: int
    value: float
    model_error: float = 0.0  # of the theory that gave the value

    def error(self, solution):
        found = getattr(solution, self.quantity)(self.point)[self.component]
        return max(0.0, abs(found / self.value - 1) - self.model_error)


def block(family, counts, size, bend=None):
    """A box with face groups xmin … zmax. `bend` maps it, onto cells of second order."""
    cell, pattern = PATTERNS[family]
    counts, size = np.array(counts[: cell.dim]), np.array(size[: cell.dim])
    pattern = cell.node_weights @ pattern if bend else pattern
    steps = np.indices(counts).reshape(cell.dim, -1).T[:, None, None] + pattern
    points, nodes = np.unique(steps.reshape(-1, cell.dim).round(9), axis=0, return_inverse=True)
    points = points / counts * size
    cells = {cell.name: nodes.reshape(-1, pattern.shape[1])}
    mesh = hdg.mesh_from_arrays(bend(points) if bend else points, cells)
    straight = hdg.mesh_from_arrays(points, cells) if bend else mesh
    centres = straight.face_centres(straight.faces.boundary)
    for axis, length in enumerate(size):
        for end, value in (("min", 0), ("max", length)):
            is_on = abs(centres[:, axis] - value) < 1e-9 * length
            mesh = mesh.with_face_group("xyz"[axis] + end, lambda *x, is_on=is_on: is_on)
    return mesh


def _plane(mesh, materials, boundaries):
    sides = dict.fromkeys(("zmin", "zmax") if mesh.dim == 3 else (), hdg.Symmetry())
    return hdg.Problem(mesh, materials, boundaries | sides)


def _in(mesh, vector):
    return [*vector, 0][: mesh.dim]


def beam(family, length, poisson, contrast, along, across, sag):
    """Timoshenko's cubic solution for an end load, and a stretch 1/sag times the deflection."""
    mesh = block(family, (along, across, 1), (length, 1, length / along))
    young, nu = E / (1 - poisson**2), poisson / (1 - poisson)
    c, y = 2 / young, "(y - 0.5)"
    tip = c * ((4 + 5 * nu) * length / 4 + 2 * length**3)
    strain = tip / sag / length if sag else 0.0
    root = [
        f"{c * (2 + nu)} * {y} * ({y}^2 - 0.25)",
        f"{-3 * c * nu * length} * {y}^2 - {nu * strain} * {y}",
    ]
    end = [young * strain, f"6 * ({y}^2 - 0.25)"]
    boundaries = {"xmin": hdg.Displacement(_in(mesh, root)), "xmax": hdg.Traction(_in(mesh, end))}
    at_tip, x = _in(mesh, [length, 0.5]), 0.27 * length
    answers = [
        Answer("displacement", at_tip, 1, -tip),
        Answer("stress", _in(mesh, [x, 0.95]), 0, young * strain + 12 * (length - x) * 0.45),
    ]
    if sag:
        answers.append(Answer("displacement", at_tip, 0, strain * length))
    return _plane(mesh, hdg.Material(E, poisson), boundaries), answers


def hinged_beam(family, length, poisson, contrast, along, across, sag):
    """Clamped, with a first quarter that is `contrast` times softer. Euler and Bernoulli's."""
    length, along = max(length, 100), 4 * -(-along // 4)
    mesh = block(family, (along, across, 1), (length, 1, length / along))
    mesh = mesh.with_cell_group("root", lambda x, *_: x < length / 4)
    materials = {"all": hdg.Material(E, poisson), "root": hdg.Material(E / contrast, poisson)}
    boundaries = {
        "xmin": hdg.Displacement(_in(mesh, [0, 0])),
        "xmax": hdg.Traction(_in(mesh, [0, -1])),
    }
    tip = 4 * (1 - poisson**2) / E * length**3 * (27 + 37 * contrast) / 64
    answers = [
        Answer("displacement", _in(mesh, [length, 0.5]), 1, -tip, model_error=1.5 / length),
        Answer("stress", _in(mesh, [0.6 * length, 0.95]), 0, 12 * 0.4 * length * 0.45),
    ]
    return _plane(mesh, materials, boundaries), answers


def plate(family, length, poisson, contrast, along, across, sag):
    """A quarter of a clamped square under pressure. Kirchhoff's 0.00126532 q a⁴ / D."""
    length, along = max(length, 100), min(along, 8)
    mesh = block(family, (along, along, 1), (length / 2, length / 2, 1))
    boundaries = dict.fromkeys(("xmin", "ymin"), hdg.Displacement([0, 0, 0]))
    boundaries |= dict.fromkeys(("xmax", "ymax"), hdg.Symmetry()) | {"zmax": hdg.Pressure(1)}
    centre = 0.00126532 * length**4 * 12 * (1 - poisson**2) / E
    answer = Answer("displacement", [length / 2, length / 2, 0.5], 2, -centre, 2 / length)
    return hdg.Problem(mesh, hdg.Material(E, poisson), boundaries), [answer]


def pipe(family, length, poisson, contrast, along, across, sag):
    """Lamé's, with a bore of radius `length`, and an outer half `contrast` times stiffer."""
    a, b, c = length, length + 0.5, length + 1
    # Enough cells for the parabolas to stay within a thousandth of the wall of the circles.
    along = max(along, int(np.ceil(2 * c**0.25)))

    def bend(x):
        angle, radius = x[:, 0] * np.pi / 2 / length, a + x[:, 1]
        return np.column_stack([radius * np.sin(angle), radius * np.cos(angle), x[:, 2:]])

    mesh = block(family, (along, 2, 1), (length, 1, length / along), bend)
    rows = np.concatenate(
        [np.hypot(*mesh.points[k.corners, :2].T).mean(axis=0) for k in mesh.blocks]
    )
    mesh = mesh.with_cell_group("outer", lambda *x: rows > b)
    materials = {"all": hdg.Material(E / contrast, poisson), "outer": hdg.Material(E, poisson)}
    boundaries = dict.fromkeys(("xmin", "xmax"), hdg.Symmetry()) | {"ymin": hdg.Pressure(1)}

    def radial(r, mu):  # the displacement and stress of u = A (1 − 2ν) r and of u = B / r
        return np.array([[(1 - 2 * poisson) * r, 1 / r], [2 * mu, -2 * mu / r**2]])

    outer = 1 / (2 + 2 * poisson)
    inner, matrix = outer / contrast, np.zeros((4, 4))
    matrix[0, :2], matrix[1, 2:] = radial(a, inner)[1], radial(c, outer)[1]
    matrix[2:] = np.hstack([radial(b, inner), -radial(b, outer)])
    *_, A, B = np.linalg.solve(matrix, [-1, 0, 0, 0])
    r = c - 0.2
    point = _in(mesh, [0, r])
    answers = [
        Answer("displacement", point, 1, radial(r, outer)[0] @ [A, B] / E),
        Answer("stress", point, 0, 2 * outer * (A + B / r**2), model_error=0.01),
    ]
    return _plane(mesh, materials, boundaries), answers


BODIES = {body.__name__: body for body in (beam, hinged_beam, plate, pipe)}
