"""The points and cells of VTK's structured data sets, in which x runs fastest."""

from collections.abc import Mapping

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints

_TYPES = (1, 3, 9, 12)  # vertex, line, quadrilateral and hexahedron
_CORNERS = np.array([[0, 1, 1, 0, 0, 1, 1, 0], [0, 0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 0, 1, 1, 1, 1]])


def lattice_points(geometry: Mapping[str, Floats], shape: Ints) -> Floats:
    if "POINTS" in geometry:
        return geometry["POINTS"].reshape(shape.prod(), 3)
    if "X_COORDINATES" in geometry:
        axes = [
            geometry[f"{name}_COORDINATES"].reshape(n) for name, n in zip("XYZ", shape, strict=True)
        ]
    else:
        origin = geometry.get("ORIGIN", np.zeros(3))
        spacing = geometry.get("SPACING", geometry.get("ASPECT_RATIO", np.ones(3)))
        axes = [origin[i] + spacing[i] * np.arange(shape[i]) for i in range(3)]
    return np.column_stack([x.ravel(order="F") for x in np.meshgrid(*axes, indexing="ij")])


def lattice_cells(shape: Ints) -> tuple[Ints, Ints, Ints]:
    """Their types, offsets and nodes."""
    strides = np.cumprod([1, *shape[:2]])[shape > 1]
    dim = len(strides)
    index = np.arange(shape.prod()).reshape(shape[::-1])
    first = index[tuple(slice(max(n - 1, 1)) for n in shape[::-1])].ravel()
    nodes = first[:, None] + strides @ _CORNERS[:dim, : 2**dim]
    offsets = 2**dim * np.arange(len(first) + 1)
    return np.full(len(first), _TYPES[dim]), offsets, nodes.ravel()
