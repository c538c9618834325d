"""The accuracy, the degrees at which it is sought, and the first mesh."""

from typing import TYPE_CHECKING, NamedTuple

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import positive_number, whole_number
from hdg_elasticity.local.spaces import MAX_DEGREE
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.tolerance import DEFAULT_MAX_DEGREE
from hdg_elasticity.reference.nodes import MAX_ORDER

if TYPE_CHECKING:
    from hdg_elasticity.cad.geometry import Geometry
    from hdg_elasticity.cad.records import Sizes


class Degrees(NamedTuple):
    """Of the higher solve of a round."""

    least: int
    usual: int  # the highest for which a mesh is planned
    most: int  # mends what is then left


def checked_accuracy(accuracy: object) -> float:
    share = positive_number(accuracy, "accuracy")
    if not 1e-6 <= share < 0.5:
        raise InputError(f"accuracy must be from 1e-6 to below 0.5, as 0.01 for 1 %, not {share:g}")
    return share


def first_mesh(geometry: "Geometry", size: float | None) -> "tuple[Mesh, Sizes]":
    return geometry.first_mesh(MAX_ORDER, size, is_coarse=geometry.dim == 3)


def degrees_on_geometry(
    dim: int, accuracy: float, degree: int | None, max_degree: int | None
) -> Degrees:
    """A flat part is so cheap that a second round costs more than high degrees everywhere."""
    least, most = (5, 5) if dim == 2 else (3, 7)
    if degree is not None:
        least = max(least, min(whole_number(degree, "degree", 1, MAX_DEGREE), MAX_ORDER))
    if max_degree is not None:
        most = min(most, whole_number(max_degree, "max_degree, with an accuracy,", 4, MAX_DEGREE))
    return Degrees(min(least, most), min(most, 5), most)


def degrees_on_mesh(mesh: Mesh, degree: int | None, max_degree: int | None) -> Degrees:
    lowest = max(
        mesh.order, whole_number(2 if degree is None else degree, "degree", 1, MAX_DEGREE - 2)
    )
    highest = max(DEFAULT_MAX_DEGREE, lowest + 2) if max_degree is None else max_degree
    most = whole_number(highest, "max_degree, with an accuracy,", lowest + 1, MAX_DEGREE)
    return Degrees(min(lowest + 2, most), most, most)
