"""The degrees of cells and faces."""

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.local.spaces import checked_degree
from hdg_elasticity.mesh.mesh import Mesh


def checked_degrees(degree: ArrayLike, n_cells: int, method: str) -> Ints:
    """(cells,), from one degree or from one for each cell."""
    if not isinstance(degree, list | tuple | np.ndarray) or getattr(degree, "ndim", 1) == 0:
        return np.full(n_cells, checked_degree(degree, method))
    if len(degree) != n_cells:
        raise InputError(f"give one degree, or one for each of {n_cells} cells, not {len(degree)}")
    return np.array([checked_degree(own, method, "each degree") for own in degree])


def face_degrees(mesh: Mesh, degrees: Ints) -> Ints:
    """(faces,): the higher degree of a face's two cells."""
    both = np.append(degrees, 0)[mesh.faces.cells]
    return np.maximum(both[:, 0], both[:, 1])


def padded(degrees: Ints, of_faces: Ints, is_plus: bool) -> Ints:
    """(cells, faces): the degrees of the traces for which local problems are solved.

    They are raised to the highest of the cell, so that few kinds of cell remain: the true
    matrices are then parts of the padded ones. But hdg-plus projects u on a face of the cell's
    own degree, so such a face stays.
    """
    highest = of_faces.max(axis=1, keepdims=True)
    return np.where(is_plus & (of_faces == degrees[:, None]), of_faces, highest)
