"""Conditions and materials in a few words."""

from typing import Any

import numpy as np

from hdg_elasticity.problem.conditions import (
    Bearing,
    Condition,
    Displacement,
    Force,
    Mean,
    Rigid,
    Slide,
    Spring,
    Symmetry,
)
from hdg_elasticity.problem.loads.combination import Sum
from hdg_elasticity.problem.loads.rotation import Rotation
from hdg_elasticity.problem.materials.isotropic import Material
from hdg_elasticity.problem.materials.keys import AnyMaterial

_LONGEST = 44


def shown(value: Any, digits: int = 4) -> str:
    if isinstance(value, Sum):
        return " + ".join(f"{factor:.4g} × ({shown(own)})" for factor, own in value.terms)
    if callable(value):
        return "a function"
    if isinstance(value, Rotation):
        parts = (("about", value.axis), ("through", value.through))
        axis = "".join(f" {word} {shown(part)}" for word, part in parts if part is not None)
        return f"{_times(value.factor)}{shown(value.rpm)} rpm{axis}"
    if isinstance(value, list | tuple) or np.ndim(value):
        return f"({', '.join(shown(own, digits) for own in value)})"
    text = value if isinstance(value, str) else f"{value or 0:.{digits}g}"
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def _times(factor: float) -> str:
    return "" if factor == 1 else f"{factor:.4g} × "


def of_material(material: AnyMaterial) -> str:
    if isinstance(material, Material):
        return f"E = {material.young:.4g}, ν = {material.poisson:g}"
    return type(material).__name__.lower()


def of_condition(condition: Condition) -> str:
    match condition:
        case Symmetry() | Slide() | Rigid():
            return type(condition).__name__.lower()
        case Displacement(value) if not callable(value):
            return ", ".join(_held("u", value))
        case Spring(None):
            normal, tangential = shown(condition.normal), shown(condition.tangential)
            return f"spring: normal {normal}, tangential {tangential}"
        case Mean(displacement, rotation):
            return f"mean {', '.join([*_held('u', displacement), *_held('θ', rotation)])}"
        case Bearing(value):
            return f"{_times(condition.factor)}bearing {shown(value)}"
        case Force(value, moment, at):
            parts = (("force", value), ("at", at), ("moment", moment))
            return " ".join(f"{word} {shown(part)}" for word, part in parts if part is not None)
    return f"{type(condition).__name__.lower()} {shown(condition.value)}"


def _held(symbol: str, values: Any) -> list[str]:
    entries = np.ravel(np.array(values, dtype=object))
    names = [f"{symbol}{i + 1}" for i in range(len(entries))] if len(entries) > 1 else [symbol]
    return [f"{name} = {shown(u)}" for name, u in zip(names, entries, strict=True) if u is not None]
