"""An entry of `problems`, as the solver takes it."""

from hdg_elasticity.exact.own.formula import Manufactured
from hdg_elasticity.problem.materials.keys import material_from_keys
from hdg_study.planning.cases import Config, is_isotropic

_NOT_MATERIAL = ("displacement", "traction_on", "plane", "temperature")


def manufactured(keys: Config) -> Manufactured:
    material = {key: value for key, value in keys.items() if key not in _NOT_MATERIAL}
    defaults = {"young": 1.0, "poisson": 0.25} if is_isotropic(keys) else {}
    return Manufactured(
        keys["displacement"],
        material_from_keys(defaults | material),
        keys.get("traction_on", ()),
        cache="results/formulas",
        temperature=keys.get("temperature"),
    )
