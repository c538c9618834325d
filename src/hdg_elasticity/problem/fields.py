"""Loads and displacements as the user gives them: numbers, expressions or callables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.problem.expressions import parse_expression

ScalarData = float | str | Callable[..., Any]
VectorData = Sequence[ScalarData | None] | Floats | Callable[..., Any]


@dataclass(frozen=True)
class Field:
    name: str
    size: int
    function: Callable[..., Any]

    def __call__(self, x: Floats) -> Floats:
        """(size, ...) at the points x (dim, ...)."""
        flat = x.reshape(len(x), -1)
        with np.errstate(all="ignore"):
            components = self.function(*flat)
        values = np.empty((self.size, flat.shape[1]))
        try:
            for row, component in zip(values, components, strict=True):
                np.copyto(row, component, casting="same_kind")
        except (TypeError, ValueError):
            raise InputError(
                f"{self.name} must return {self.size} real component(s), "
                "each a number or an array shaped like x"
            ) from None
        if not np.isfinite(values).all():
            where = flat[:, np.isfinite(values).all(axis=0).argmin()]
            raise InputError(f"{self.name} is not finite at {place(where)}")
        return values.reshape(self.size, *x.shape[1:])

    def is_constant(self, x: Floats) -> bool:
        """Whether it gives plain numbers for the arrays x (dim, points)."""
        with np.errstate(all="ignore"):
            return not any(np.ndim(component) for component in self.function(*x))


def vector_field(data: VectorData, name: str, size: int, dim: int) -> Field:
    if callable(data):
        return Field(name, size, data)
    data = data.tolist() if isinstance(data, np.ndarray) else data
    if not isinstance(data, list | tuple) or len(data) != size:
        raise InputError(f"{name} must be a list of {size} components in {dim}D, not {data!r:.80}")
    parts = [scalar_function(component, name, dim) for component in data]
    return Field(name, size, lambda *x: [part(*x) for part in parts])


def scalar_function(data: ScalarData | None, name: str, dim: int) -> Callable[..., Any]:
    if callable(data):
        return data
    if isinstance(data, str):
        try:
            return parse_expression(data, dim)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    number = finite_number(data, name)
    return lambda *x: number
