"""Isotropic linear elastic materials."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number, positive_number
from hdg_elasticity.problem.materials.hooke import Law, expanding, isotropic_law

_STIFFEST = 1e290  # λ must not overflow


@dataclass(frozen=True)
class Material:
    young: float
    poisson: float
    density: float | None = None
    expansion: float | None = None  # the strain for each degree of temperature
    yield_stress: float | None = None  # the von Mises stress that a safety factor refers to

    def __post_init__(self) -> None:
        modulus(self.young, "young (Young's modulus E)")
        if not -1 < finite_number(self.poisson, "poisson (Poisson's ratio ν)") < 0.5:
            raise InputError(
                f"poisson (Poisson's ratio ν) must lie strictly between -1 and 0.5, "
                f"not {self.poisson}"
            )
        check_density_and_yield(self.density, self.yield_stress)
        if self.expansion is not None:
            finite_number(self.expansion, "expansion, of an isotropic material,")

    def lame(self, plane: str | None) -> tuple[float, float]:
        """λ and μ. Plane stress is plane strain with a smaller λ."""
        young, nu = self.young, self.poisson
        denominator = (1 + nu) * (1 - nu if plane == "stress" else 1 - 2 * nu)
        return young * nu / denominator, young / (2 * (1 + nu))

    def law(self, dim: int, plane: str | None) -> Law:
        out_of_plane = 0.0 if plane == "stress" else self.poisson
        law = isotropic_law(self.young, *self.lame(plane), dim, out_of_plane)
        if self.expansion is None:
            return law
        strain = self.expansion * np.array([1.0, 1, 1, 0, 0, 0])
        restraint = np.array([0, 0, -self.young * self.expansion, 0, 0, 0], dtype=float)
        return expanding(law, strain, restraint if dim == 2 and plane != "stress" else None)


def modulus(value: object, name: str) -> float:
    number = positive_number(value, name)
    if number > _STIFFEST:
        raise InputError(f"{name} must be at most {_STIFFEST:g}, not {number:g}: use other units")
    return number


def check_density_and_yield(density: float | None, yield_stress: float | None) -> None:
    if yield_stress is not None:
        positive_number(yield_stress, "yield (the yield stress)")
    if density is not None and finite_number(density, "density") < 0:
        raise InputError(f"density must not be negative, and it is {density:g}")
