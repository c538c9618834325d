"""Problems with a known displacement. SymPy derives everything else from it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import sympy
from sympy import cos, pi, sin

from hdg_elasticity.mesh.mesh import Groups, Mesh
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.conditions import Condition, Displacement, StressTraction
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.problem.material import Material
from hdg_elasticity.problem.problem import Problem

COORDINATES = sympy.symbols("x1:4")
_LAME = sympy.symbols("lam mu")

Formulas = Callable[..., Sequence[Any]]


def _smooth_2d(x: Any, y: Any) -> list[Any]:
    return [y * sin(pi * x) / 100, (x**3 + cos(pi * y)) / 100]


def _smooth_3d(x: Any, y: Any, z: Any) -> list[Any]:
    cycles = ((x, y, z), (y, z, x), (z, x, y))
    return [(a * sin(2 * pi * b) + b * cos(2 * pi * c)) / 100 for a, b, c in cycles]


def _swirl(x: Any, y: Any) -> Any:
    return -(x**2) * y * (x - 1) ** 2 * (y - 1) * (2 * y - 1)


def _solenoidal_3d(x: Any, y: Any, z: Any) -> list[Any]:
    """No component depends on its own coordinate, so the divergence vanishes."""
    return [sin(pi * b) * cos(pi * c) / 100 for b, c in ((y, z), (z, x), (x, y))]


def _linear(*x: Any) -> list[Any]:
    rows = ((1, 2, -3, 5), (-2, 7, 4, -1), (3, -6, 2, 8))[: len(x)]
    return [sum(a * b for a, b in zip(row, (1, *x), strict=False)) / 100 for row in rows]


DISPLACEMENTS: dict[str, Formulas] = {
    "smooth2d": _smooth_2d,
    "smooth3d": _smooth_3d,
    "incompressible": lambda x, y: [_swirl(x, y), -_swirl(y, x)],
    "incompressible-printed": lambda x, y: [_swirl(x, y), -_swirl(x, y)],
    "incompressible3d": _solenoidal_3d,
    "patch": _linear,
}


@dataclass(frozen=True)
class ExactSolution:
    displacement: Field
    stress: Field
    body_force: Field
    displacement_and_strain: Field  # together, as they share most of the work


def derive(
    displacement: Formulas, dim: int, material: Material, plane: str | None
) -> ExactSolution:
    lame = material.lame(plane)

    def field(name: str, function: Formulas, size: int) -> Field:
        return Field(f"the exact {name}", size, lambda *x: function(*x, *lame))

    u, stress, force, both = _functions(displacement, dim)
    n_stress = voigt.n_components(dim)
    return ExactSolution(
        field("displacement", u, dim),
        field("stress", stress, n_stress),
        field("body force", force, dim),
        field("strain", both, dim + n_stress),
    )


@cache
def _functions(displacement: Formulas, dim: int) -> list[Formulas]:
    x, (lam, mu) = COORDINATES[:dim], _LAME
    u = list(displacement(*x))
    strain = [sympy.S.Zero] * voigt.n_components(dim)
    for (i, k), s in np.ndenumerate(voigt.INDEX[dim]):
        strain[s] += u[i].diff(x[k])
    divergence = sympy.Add(*strain[:dim])
    if divergence.expand() == 0:  # cancel it here, as λ would magnify its round-off
        divergence = sympy.S.Zero
    stress = [lam * divergence + 2 * mu * e for e in strain[:dim]] + [mu * e for e in strain[dim:]]
    force = [-sum(stress[s].diff(x[k]) for k, s in enumerate(row)) for row in voigt.INDEX[dim]]
    # Naming the module "numpy" instead would import all of its submodules.
    names = {"sin": np.sin, "cos": np.cos, "exp": np.exp, "sqrt": np.sqrt, "pi": np.pi}
    return [
        sympy.lambdify([*x, lam, mu], formulas, [names], cse=True, docstring_limit=0)
        for formulas in (u, stress, force, u + strain)
    ]


def manufactured_problem(
    mesh: Mesh, exact: ExactSolution, material: Material, plane: str | None, loaded_base: bool
) -> Problem:
    """Prescribe u on the boundary or, with `loaded_base`, tractions in the plane x_d = 0."""
    boundary = mesh.faces.boundary
    corners = mesh.faces.corners[boundary]
    in_plane = (np.abs(mesh.points[corners, -1]) <= 1e-9 * mesh.length) | (corners < 0)
    is_loaded = in_plane.all(axis=1) & loaded_base
    groups = Groups("face").plus("held", boundary[~is_loaded])
    conditions: dict[str, Condition] = {"held": Displacement(exact.displacement.function)}
    if is_loaded.any():
        groups = groups.plus("loaded", boundary[is_loaded])
        conditions["loaded"] = StressTraction(exact.stress.function)
    mesh = replace(mesh, face_groups=groups)
    return Problem(mesh, material, conditions, exact.body_force.function, plane)
