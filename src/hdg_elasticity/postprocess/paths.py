"""Values along a straight line."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import gathering_notes
from hdg_elasticity.base.values import number_rows, whole_number
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.nearest import onto_body
from hdg_elasticity.mesh.search.probed_cells import locate_probes
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.postprocess.sampling import DiscreteFields, field_quantities
from hdg_elasticity.problem.voigt import von_mises

DEFAULT_POINTS, MAX_POINTS = 101, 100_000
_PANELS = 250  # of two Gauss points. A jump in the stress then costs at most 0.1 % of its height


@dataclass(frozen=True)
class Line:
    x: Floats  # (points, dim), evenly spaced
    probed: Floats  # the same, but NaN outside the body
    is_linearised: bool = False


def line_through(mesh: Mesh, start: ArrayLike, end: ArrayLike, points: object) -> Line:
    """An end just off the body moves onto it, as a probe does."""
    ends = number_rows([start, end], "the ends of a path")
    if any(len(point) != mesh.dim for point in ends) or ends[0] == ends[1]:
        raise InputError(f"a path needs two different ends, each with {mesh.dim} coordinates")
    x = np.linspace(ends[0], ends[1], whole_number(points, "points", 2, MAX_POINTS))
    probed, outside = x.copy(), locate_probes(mesh, x).missing(len(x))
    probed[outside] = np.nan
    for index in np.intersect1d(outside, [0, len(x) - 1]):
        with suppress(InputError):
            probed[index] = onto_body(mesh, x[index, None], "the end of a path")[0]
    if np.isnan(probed).all():
        raise InputError(
            f"no point of the path from {place(x[0])} to {place(x[-1])} is in the body"
        )
    return Line(x, probed)


def values_along(fields: DiscreteFields, line: Line) -> dict[str, Floats]:
    """Columns: the distance, the coordinates, and the quantities, which are NaN outside."""
    is_inside = ~np.isnan(line.probed[:, 0])
    samples = probe(fields, line.probed[is_inside])
    columns = {"distance": np.linalg.norm(line.x - line.x[0], axis=1)}
    columns |= dict(zip("xyz", line.x.T, strict=False))
    for name in field_quantities(line.x.shape[1]):
        columns[name] = np.full(len(line.x), np.nan)
        columns[name][is_inside] = samples.quantity(name)
    return columns


def to_linearise(mesh: Mesh, line: Line) -> Line:
    """It must lie in the body, as far as a probe must."""
    x = _gauss_points(line)[1]
    if len(outside := locate_probes(mesh, x).missing(len(x))):
        try:
            with gathering_notes():
                onto_body(mesh, x[outside], "its point")
        except InputError as error:
            raise InputError(
                f"a linearised path must run through material from end to end, but {error}"
            ) from None
    return replace(line, is_linearised=True)


def linearised(fields: DiscreteFields, line: Line) -> dict[str, float]:
    """Von Mises stresses of the line's mean stress, and of its linear fit at the worse end."""
    along, x = _gauss_points(line)
    stress = probe(fields, x).stress
    membrane, bending = stress.mean(axis=0), 6 * (along - 0.5) @ stress / len(x)
    ends = von_mises(np.array([membrane - bending, membrane + bending]))
    return {"membrane": float(von_mises(membrane)), "membrane_plus_bending": float(ends.max())}


def _gauss_points(line: Line) -> tuple[Floats, Floats]:
    """As shares of the length, and in space. Their weights are equal."""
    along = (np.arange(_PANELS)[:, None] + 0.5 + np.array([-1, 1]) / 12**0.5).ravel() / _PANELS
    return along, line.x[0] + np.outer(along, line.x[-1] - line.x[0])
