"""What kind of surface or curve a face is."""

from typing import Any

import numpy as np

_FITS = 1e-5  # as a share of the radius, or in radians


def shape_of(gmsh: Any, dim: int, tag: int, scale: float) -> tuple[str, dict[str, Any]]:
    """The kind of a meshed face, and its `normal`, or its `radius`, `axis` and a point `through`
    which that runs. They are fitted, since IGES files give planes and cylinders as splines."""
    kind = kind_of(gmsh, dim, tag)
    x = gmsh.model.mesh.getNodes(dim, tag)[1].reshape(-1, 3)
    if len(x) < 3 or kind.startswith("discrete"):
        return kind, {}
    parameters = gmsh.model.getParametrization(dim, tag, x[:: 1 + len(x) // 30].ravel())
    x = scale * gmsh.model.getValue(dim, tag, parameters).reshape(-1, 3)
    if dim == 2:
        normals = gmsh.model.getNormal(tag, parameters).reshape(-1, 3)
    else:
        normals = np.cross(gmsh.model.getDerivative(1, tag, parameters).reshape(-1, 3), [0, 0, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    if np.ptp(normals, axis=0).max() < _FITS:
        return "plane" if dim == 2 else "line", {"normal": normals.mean(axis=0)}
    axis = np.linalg.svd(normals, full_matrices=False).Vh[-1]
    turned, middle = normals - normals.mean(axis=0), x.mean(axis=0)
    across = x - middle - np.outer((x - middle) @ axis, axis)
    radius = np.sum(across * turned) / np.sum(turned**2)
    misfit = np.abs(across - radius * turned).max() / abs(radius or 1e-300)
    if kind not in ("cylinder", "circle") and max(misfit, np.abs(normals @ axis).max()) > _FITS:
        return kind, {}
    shape = {"radius": abs(radius), "through": middle - radius * normals.mean(axis=0)}
    if dim == 1:
        return "circle", shape
    return "cylinder", shape | {"axis": axis * np.sign(axis[np.abs(axis).argmax()])}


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
