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
    temperature: an expression, for a material with an expansion.
    """

    displacement: Sequence[str | float]
    material: AnyMaterial = _DEFAULT_MATERIAL
    traction_on: Sequence[str | int] = ()
    cache: str | os.PathLike[str] | None = None
    temperature: str | float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.displacement, list | tuple) or self.dim not in (2, 3):
            raise InputError("displacement must be a list of 2 or 3 expressions")
        if not isinstance(self.traction_on, list | tuple):
            raise InputError("traction_on must be a list of face groups")
        if not isinstance(self.material, AnyMaterial):
            raise InputError(f"material must be one material, not {self.material!r:.80}")
        recorded(self._texts)
        if self.temperature is not None:
            recorded(self._of_temperature)
            if self.material.expansion is None:
                raise InputError("a temperature needs a material with an expansion")

    @property
    def dim(self) -> int:
        return len(self.displacement)

    @property
    def _texts(self) -> tuple[str, ...]:
        return tuple(map(str, self.displacement))

    @property
    def _of_temperature(self) -> tuple[str, ...]:
        """As the first component of a vector, which is what gets differentiated."""
        return (str(self.temperature), *["0"] * (self.dim - 1))

    def _exact(self, material: AnyMaterial, plane: str | None) -> ExactSolution:
        d = self.dim
        cache, law = Path(self.cache) if self.cache else None, material.law(d, plane)
        components = [parse_expression(text, d) for text in self._texts]
        first, second = derivatives_of(self._texts, cache)
        # σ = D ∇S u and f = −∇Sᵀ σ, as matrices on the first and second derivatives.
        selectors = voigt.selectors(d)  # (s, j, i)
        to_strain = selectors.transpose(0, 2, 1).reshape(-1, d * d)
        to_stress = law.matrix @ to_strain
        to_force = -np.einsum("skm,sg->mgk", selectors, to_stress).reshape(d, d**3)

        def u(*x: Floats) -> list[Any]:
            return [component(*x[:d]) for component in components]

        expansion = np.zeros(len(law.root)) if law.expansion is None else law.expansion
        temperature = parse_expression(str(self.temperature or 0), d)
        slopes = derivatives_of(self._of_temperature, cache)[0] if self.temperature else None

        def elastic_strain(*x: Floats) -> Floats:
            return to_strain @ first(*x[:d]) - np.outer(expansion, temperature(*x[:d]))

        def force(*x: Floats) -> Any:
            thermal = (law.matrix @ expansion)[voigt.INDEX[d]] @ slopes(*x[:d])[:d] if slopes else 0
            return to_force @ second(*x[:d]) + thermal

        formulas: dict[str, Any] = {
            "u": u,
            "u_and_strain": lambda *x: [*u(*x), *elastic_strain(*x)],
            "stress": lambda *x: law.matrix @ elastic_strain(*x),
            "force": force,
        }
        if self.temperature is not None:
            formulas["temperature"] = lambda *x: temperature(*x[:d])
        return ExactSolution(formulas, material, plane)
