"""What the features of loads, which the cells do not resolve, may do to the stress."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.surface import corner_points
from hdg_elasticity.policy.accuracy.constants import OF_KINK
from hdg_elasticity.policy.accuracy.estimate.features import features_of
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.problem.boundaries import Boundary
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.problem.model import Model

_NOISE = 1e-6  # of the usual stress: data this small may be all round-off


@dataclass(frozen=True)
class Unresolved:
    name: str
    is_traction: bool
    cells: Ints
    x: Floats
    stresses: Floats  # what each of these cells may lack
    shares: Floats  # what each may add to the load's integral, over the integral of its size


def unresolved(model: Model, sites: Sites, degrees: Ints, usual: float) -> Iterator[Unresolved]:
    """usual: the stress in the body."""
    degree = int(degrees.max())
    yield from (_kinks(own, sites, degrees) for own in model.boundaries if own.pin)
    for field, faces, to_stress in _loads(model, sites.widths, degree):
        if not field.is_constant(sites.x[:2].T):
            own = features_of(field, sites.mesh, faces, degree)
            least = _NOISE * usual / max(to_stress.max(), 1e-300) * own.extent
            shares = own.misfits * own.measures / max(own.total, least)
            is_traction = any(b.field is field and not b.is_support for b in model.boundaries)
            yield Unresolved(
                field.name,
                is_traction,
                own.cells,
                own.x,
                own.misfits * to_stress[own.cells],
                shares,
            )


def _kinks(bearing: Boundary, sites: Sites, degrees: Ints) -> Unresolved:
    """Where a pin's pressure ends. Even at a vertex, two degrees err alike there."""
    assert bearing.pin is not None
    mesh, faces = sites.mesh, np.flatnonzero(bearing.covers)
    x = corner_points(mesh, faces)
    inward = bearing.pin.cylinder.into_body(x.reshape(-1, mesh.dim))
    cosines = (inward @ bearing.pin.directions[0]).reshape(x.shape[:2])
    is_cut = (cosines.min(axis=1) < 0.01) & (cosines.max(axis=1) > -0.01)
    pressure = np.linalg.norm(bearing.field(x.T), axis=0).max() / max(cosines.max(), 0.1)
    cells, at = (
        mesh.faces.cells[faces[is_cut], 0],
        x[is_cut, np.abs(cosines[is_cut]).argmin(axis=1)],
    )
    stresses = OF_KINK * pressure * np.ptp(cosines[is_cut], axis=1) / degrees[cells] ** 2
    return Unresolved(bearing.field.name, False, cells, at, stresses, 0 * stresses)


def _loads(
    model: Model, widths: Floats, degree: int
) -> Iterator[tuple[Field, Ints | None, Floats]]:
    """Each formula, its faces, and by cell the stress that one unit of it can cause."""
    young, thermal = np.array(
        [
            (law.young, law.mu * 3 * np.abs(np.linalg.solve(law.root, law.swelling)).max())
            for law in model.laws
        ]
    )[model.material_of_cell].T
    for boundary in model.boundaries:
        to_stress = young * degree / widths if boundary.is_support else np.ones(len(widths))
        yield boundary.field, np.flatnonzero(boundary.covers), to_stress
    weights = widths * model.densities[model.material_of_cell]
    in_cells = (model.body_force, widths), (model.gravity, weights), (model.temperature, thermal)
    yield from ((field, None, to_stress) for field, to_stress in in_cells if field is not None)
