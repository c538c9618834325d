"""Values along a straight line."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import number_rows, whole_number
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.nearest import onto_body
from hdg_elasticity.mesh.search.probed_cells import locate_probes
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.postprocess.sampling import DiscreteFields, field_quantities

DEFAULT_POINTS, MAX_POINTS = 101, 100_000


@dataclass(frozen=True)
class Line:
    x: Floats  # (points, dim), evenly spaced
    probed: Floats  # the same, but NaN outside the body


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
