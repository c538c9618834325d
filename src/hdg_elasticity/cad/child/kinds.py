"""What kind of surface or curve a face is."""

from typing import Any

import numpy as np


def kind_of(gmsh: Any, dim: int, tag: int) -> str:
    kind: str = gmsh.model.getType(dim, tag).lower()
    if kind != "unknown" or dim != 2:
        return kind.removesuffix(" surface")
    # Gmsh does not look inside a trimmed surface, so ask its curvatures.
    low, high = map(np.array, gmsh.model.getParametrizationBounds(dim, tag))
    places = low + np.array([[0.2, 0.3], [0.45, 0.8], [0.7, 0.55]]) * (high - low)
    curvatures = np.abs(gmsh.model.getPrincipalCurvatures(tag, places.ravel())[:2])
    least, most = np.sort(curvatures, axis=0)
    noise = 1e-6 * most.max()
    if most.max() == 0:
        return "plane"
    if least.max() < noise:
        return "cylinder" if np.ptp(most) < noise else "ruled"
    if np.ptp(curvatures) < noise:
        return "sphere"
    return "torus" if min(np.ptp(most), np.ptp(least)) < noise else "curved"
