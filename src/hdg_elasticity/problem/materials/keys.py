"""A material from the keys of a case file or a study."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import unknown_key
from hdg_elasticity.problem.materials.anisotropy import Anisotropic, Orthotropic
from hdg_elasticity.problem.materials.isotropic import Material

AnyMaterial = Material | Anisotropic | Orthotropic

_KINDS = (Material, Anisotropic, Orthotropic)
_ARGUMENTS = {  # by key; Python reserves the word yield
    field.name.replace("yield_stress", "yield"): field.name
    for kind in _KINDS
    for field in fields(kind)
}
MATERIAL_KEYS = tuple(_ARGUMENTS)
MATRIX_KEYS = (
    "stiffness",
    "axes",
)  # lists of rows; `expansion` may be a list; the rest are numbers


def material_from_keys(values: Mapping[str, Any]) -> AnyMaterial:
    for key in values:
        if key not in MATERIAL_KEYS:
            raise InputError(unknown_key(key, MATERIAL_KEYS))
    arguments = {_ARGUMENTS[key]: value for key, value in values.items()}
    for kind in _KINDS:
        if set(arguments) <= {field.name for field in fields(kind)}:
            for field in fields(kind):
                if field.default is MISSING and field.name not in values:
                    raise InputError(f"the key '{field.name}' is missing")
            return kind(**arguments)
    raise InputError(
        f"the keys {', '.join(values)} do not go together: give young and poisson, or stiffness, "
        "or orthotropic constants (young_1, young_2, shear_12, poisson_pull1_shrink2, …); only the "
        "last two take an angle or axes"
    )
