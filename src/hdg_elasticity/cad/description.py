"""What `info` says of a geometry."""

from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.cad.records import Entity, Survey

_MEASURES = {1: "length", 2: "area", 3: "volume"}


def described(geometry: Geometry, survey: Survey) -> dict[str, Any]:
    dim, (low, high) = geometry.dim, survey.box
    decimals = 7 - int(np.ceil(np.log10((high - low).max())))

    def tidy(x: Floats) -> Any:
        return (x[:dim].round(decimals) + 0.0).tolist()

    def row(own: Entity, own_dim: int, label: str) -> dict[str, Any]:
        known = {"number": own.number, label: own.label or None, _MEASURES[own_dim]: own.size}
        return known | {"centre": tidy(own.centre)}

    def face(own: Entity) -> dict[str, Any]:
        known = row(own, dim - 1, "kind") | {"point": tidy(own.point)}
        for key, value in own.shape.items():
            if key == "radius":
                known[key] = float(f"{value:.7g}")
            else:
                known[key] = (
                    tidy(value) if key == "through" else (value[:dim].round(7) + 0.0).tolist()
                )
        return known

    groups = {group.name: list(group.entities) for group in survey.groups if group.dim == dim - 1}
    return {
        "dimension": dim,
        "unit": geometry.unit if geometry.kind in ("step", "iges") else "as in the file",
        "unit_of_file": survey.unit_of_file,
        "size": tidy(high - low),
        "lower_corner": tidy(low),
        "upper_corner": tidy(high),
        _MEASURES[dim]: sum(solid.size for solid in survey.solids),
        "parts": survey.parts,
        "solids": [row(solid, dim, "name") for solid in survey.solids],
        "faces": [face(own) for own in survey.faces],
        "face_groups": groups or None,
    }
