"""The edges of a solid at which its faces meet without a crease, as at the ends of a fillet."""

from typing import Any

import numpy as np

_LEAST_CREASE = np.radians(3)
_STATIONS = np.linspace(0.02, 0.98, 9)


def is_smooth(gmsh: Any, curve: int) -> bool:
    """Whether its two faces are tangent all along it. They are at a knife's edge too."""
    model = gmsh.model
    faces = set(model.getAdjacencies(1, curve)[0].tolist())
    kinds = [model.getType(1, curve), *(model.getType(2, face) for face in faces)]
    if len(faces) != 2 or any(kind.startswith("Discrete") for kind in kinds):
        return False
    (low,), (high,) = model.getParametrizationBounds(1, curve)
    stations = low + (high - low) * _STATIONS
    first, second = (
        model.getNormal(face, model.reparametrizeOnSurface(1, curve, stations, face)).reshape(-1, 3)
        for face in faces
    )
    return bool((np.abs((first * second).sum(axis=1)) > np.cos(_LEAST_CREASE)).all())
