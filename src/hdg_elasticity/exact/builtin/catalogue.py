"""The verification problems: their dimensions and default materials."""

from dataclasses import dataclass


@dataclass(frozen=True)
class KnownProblem:
    dim: int | None  # None: that of the mesh
    young: float
    poisson: float
    loaded_base: bool = False  # tractions in the plane x_d = 0


PROBLEMS = {
    "smooth2d": KnownProblem(2, 1.0, 0.25, loaded_base=True),
    "smooth3d": KnownProblem(3, 1.0, 0.25, loaded_base=True),
    "incompressible": KnownProblem(2, 3.0, 0.49999),
    "incompressible-printed": KnownProblem(2, 3.0, 0.49999),
    "incompressible3d": KnownProblem(3, 3.0, 0.49999),
    "bump2d": KnownProblem(2, 1.0, 0.25),
    "bump3d": KnownProblem(3, 1.0, 0.25),
    "patch": KnownProblem(None, 1.0, 0.25),
}
