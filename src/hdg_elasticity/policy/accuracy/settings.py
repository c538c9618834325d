"""The accuracy, and the degrees at which it is sought."""

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import positive_number, whole_number
from hdg_elasticity.local.spaces import MAX_DEGREE
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.tolerance import DEFAULT_MAX_DEGREE
from hdg_elasticity.reference.nodes import MAX_ORDER


def checked_accuracy(accuracy: object) -> float:
    share = positive_number(accuracy, "accuracy")
    if not 1e-6 <= share < 0.5:
        raise InputError(f"accuracy must be from 1e-6 to below 0.5, as 0.01 for 1 %, not {share:g}")
    return share


def top_degree(dim: int, accuracy: float, degree: int | None, max_degree: int | None) -> int:
    """The geometry has the order of each degree, so its error shows in the changes."""
    top = MAX_ORDER if dim == 2 or accuracy < 1e-3 else 4
    if degree is not None:
        top = max(top, min(whole_number(degree, "degree", 1, MAX_DEGREE), MAX_ORDER))
    if max_degree is not None:
        top = min(top, whole_number(max_degree, "max_degree, with an accuracy,", 4, MAX_DEGREE))
    return top


def degrees_on_mesh(mesh: Mesh, degree: int | None, max_degree: int | None) -> tuple[int, int]:
    lowest = max(
        mesh.order, whole_number(2 if degree is None else degree, "degree", 1, MAX_DEGREE - 2)
    )
    highest = max(DEFAULT_MAX_DEGREE, lowest + 2) if max_degree is None else max_degree
    return lowest, whole_number(highest, "max_degree, with an accuracy,", lowest + 1, MAX_DEGREE)
