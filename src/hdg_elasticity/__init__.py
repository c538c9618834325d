"""HDG for linear elasticity. The names in `__all__` are the public API (docs/python.md)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

if TYPE_CHECKING:
    from hdg_elasticity.base.exceptions import InputError, SolverError
    from hdg_elasticity.base.notes import Note
    from hdg_elasticity.cad.geometry import Geometry
    from hdg_elasticity.exact.own.formula import Manufactured
    from hdg_elasticity.exact.verification import verify
    from hdg_elasticity.formats.read import read_mesh
    from hdg_elasticity.mesh.building.build import mesh_from_arrays
    from hdg_elasticity.mesh.building.families import structured_mesh
    from hdg_elasticity.mesh.mesh import Mesh
    from hdg_elasticity.output.setup.public import plot_setup
    from hdg_elasticity.policy.accuracy.driver import solve_to_accuracy
    from hdg_elasticity.policy.cases import solve_cases
    from hdg_elasticity.policy.driver import solve
    from hdg_elasticity.problem.conditions import (
        Bearing,
        Displacement,
        Force,
        Mean,
        Pressure,
        Rigid,
        Slide,
        Spring,
        Symmetry,
        Traction,
    )
    from hdg_elasticity.problem.loads.combination import combine
    from hdg_elasticity.problem.loads.rotation import Rotation
    from hdg_elasticity.problem.materials.anisotropy import Anisotropic, Orthotropic
    from hdg_elasticity.problem.materials.isotropic import Material
    from hdg_elasticity.problem.places import with_group
    from hdg_elasticity.problem.problem import Problem
    from hdg_elasticity.solving.discretisation import Discretisation, discretise
    from hdg_elasticity.solving.solution import Solution

__all__ = [
    "Anisotropic",
    "Bearing",
    "Discretisation",
    "Displacement",
    "Force",
    "Geometry",
    "InputError",
    "Manufactured",
    "Material",
    "Mean",
    "Mesh",
    "Note",
    "Orthotropic",
    "Pressure",
    "Problem",
    "Rigid",
    "Rotation",
    "Slide",
    "Solution",
    "SolverError",
    "Spring",
    "Symmetry",
    "Traction",
    "combine",
    "discretise",
    "mesh_from_arrays",
    "plot_setup",
    "read_mesh",
    "solve",
    "solve_cases",
    "solve_to_accuracy",
    "structured_mesh",
    "verify",
    "with_group",
]

# Imported on first use, so that `hdg-elasticity --help` does not wait for NumPy.
_MODULES = {
    "base.exceptions": ("InputError", "SolverError"),
    "base.notes": ("Note",),
    "formats.read": ("read_mesh",),
    "mesh.building.families": ("structured_mesh",),
    "mesh.mesh": ("Mesh",),
    "mesh.building.build": ("mesh_from_arrays",),
    "problem.materials.anisotropy": ("Anisotropic", "Orthotropic"),
    "problem.loads.rotation": ("Rotation",),
    "problem.conditions": (
        "Bearing",
        "Displacement",
        "Force",
        "Mean",
        "Pressure",
        "Rigid",
        "Slide",
        "Spring",
        "Symmetry",
        "Traction",
    ),
    "problem.materials.isotropic": ("Material",),
    "output.setup.public": ("plot_setup",),
    "problem.places": ("with_group",),
    "problem.problem": ("Problem",),
    "solving.solution": ("Solution",),
    "policy.cases": ("solve_cases",),
    "problem.loads.combination": ("combine",),
    "policy.driver": ("solve",),
    "solving.discretisation": ("Discretisation", "discretise"),
    "cad.geometry": ("Geometry",),
    "policy.accuracy.driver": ("solve_to_accuracy",),
    "exact.own.formula": ("Manufactured",),
    "exact.verification": ("verify",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
