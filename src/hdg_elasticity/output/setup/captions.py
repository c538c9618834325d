"""Conditions and materials in a few words."""

from typing import Any

import numpy as np

from hdg_elasticity.problem.conditions import (
    Bearing,
    Condition,
    Displacement,
    Force,
    Slide,
    Symmetry,
)
from hdg_elasticity.problem.loads.rotation import Rotation
from hdg_elasticity.problem.materials.isotropic import Material
from hdg_elasticity.problem.materials.keys import AnyMaterial

_LONGEST = 44


def shown(value: Any) -> str:
    if callable(value):
        return "a function"
    if isinstance(value, Rotation):
        parts = (("about", value.axis), ("through", value.through))
        axis = "".join(f" {word} {shown(part)}" for word, part in parts if part is not None)
        return f"{_times(value.factor)}{shown(value.rpm)} rpm{axis}"
    if isinstance(value, list | tuple) or np.ndim(value):
        return f"({', '.join(map(shown, value))})"
    text = value if isinstance(value, str) else f"{value or 0:.4g}"
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def _times(factor: float) -> str:
    return "" if factor == 1 else f"{factor:.4g} × "


def of_material(material: AnyMaterial) -> str:
    if isinstance(material, Material):
        return f"E = {material.young:.4g}, ν = {material.poisson:g}"
    return type(material).__name__.lower()


def of_condition(condition: Condition) -> str:
    match condition:
        case Symmetry() | Slide():
            return type(condition).__name__.lower()
        case Displacement(value) if not callable(value):
            return ", ".join(f"u{i + 1} = {shown(u)}" for i, u in enumerate(value) if u is not None)
        case Bearing(value):
            return f"{_times(condition.factor)}bearing {shown(value)}"
        case Force(value, moment, at):
            parts = (("force", value), ("at", at), ("moment", moment))
            return " ".join(f"{word} {shown(part)}" for word, part in parts if part is not None)
    return f"{type(condition).__name__.lower()} {shown(condition.value)}"
