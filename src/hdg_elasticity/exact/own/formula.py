"""A problem made from the user's displacement."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.exact.manufactured import ExactSolution
from hdg_elasticity.exact.own.derivative_cache import derivatives_of
from hdg_elasticity.exact.own.steps import recorded
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.expressions import parse_expression
from hdg_elasticity.problem.materials.isotropic import Material
from hdg_elasticity.problem.materials.keys import AnyMaterial

_DEFAULT_MATERIAL = Material(1.0, 0.25)


@dataclass(frozen=True)
class Manufactured:
    """The problem whose solution is `displacement`: an expression for each component.

    traction_on: the face groups that get its traction; the rest of the boundary gets its value.
    cache: a folder that keeps the derivation beyond this process.
    """

    displacement: Sequence[str | float]
    material: AnyMaterial = _DEFAULT_MATERIAL
    traction_on: Sequence[str | int] = ()
    cache: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.displacement, list | tuple) or self.dim not in (2, 3):
            raise InputError("displacement must be a list of 2 or 3 expressions")
        if not isinstance(self.traction_on, list | tuple):
            raise InputError("traction_on must be a list of face groups")
        if not isinstance(self.material, AnyMaterial):
            raise InputError(f"material must be one material, not {self.material!r:.80}")
        recorded(self._texts)

    @property
    def dim(self) -> int:
        return len(self.displacement)

    @property
    def _texts(self) -> tuple[str, ...]:
        return tuple(map(str, self.displacement))

    def _exact(self, material: AnyMaterial, plane: str | None) -> ExactSolution:
        d = self.dim
        components = [parse_expression(text, d) for text in self._texts]
        first, second = derivatives_of(self._texts, Path(self.cache) if self.cache else None)
        # σ = D ∇S u and f = −∇Sᵀ σ, as matrices on the first and second derivatives.
        selectors = voigt.selectors(d)  # (s, j, i)
        to_strain = selectors.transpose(0, 2, 1).reshape(-1, d * d)
        to_stress = material.law(d, plane).matrix @ to_strain
        to_force = -np.einsum("skm,sg->mgk", selectors, to_stress).reshape(d, d**3)

        def u(*x: Floats) -> list[Any]:
            return [component(*x[:d]) for component in components]

        formulas: dict[str, Any] = {
            "u": u,
            "u_and_strain": lambda *x: [*u(*x), *to_strain @ first(*x[:d])],
            "stress": lambda *x: to_stress @ first(*x[:d]),
            "force": lambda *x: to_force @ second(*x[:d]),
        }
        return ExactSolution(formulas, material, plane)
