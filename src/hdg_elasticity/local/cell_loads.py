"""What acts inside the cells of a batch: the body force, and the temperature."""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.spaces import data_degree
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one


def has_cell_loads(model: Model) -> bool:
    loads = model.body_force, model.gravity, model.relief, model.temperature
    return any(load is not None for load in loads)


def body_force_at(x: Floats, batch: Batch, model: Model) -> Floats:
    """(d, c, m, q), as x is; the weight is included."""
    force = np.zeros_like(x) if model.body_force is None else model.body_force(x)
    if model.gravity is not None:
        force += model.gravity(x) * batch.density[:, None, None]
    return force


def body_force_moments(batch: Batch, model: Model) -> tuple[Floats, Floats]:
    """(w, f) of eq. (30b) as (c, m, n_u, d), and ∫ f over the batch without inertia relief."""
    primal, (c, m) = batch.spaces.primal(batch.shapes.cell), batch.cells.shape
    if model.body_force is None and model.gravity is None and model.relief is None:
        return np.zeros((c, m, primal.size, batch.dim)), np.zeros(batch.dim)
    points = batch.shapes.inside(data_degree(batch.spaces.degree))
    x = batch.positions(points.x)
    weighted = body_force_at(x, batch, model) * points.dx[:, None]
    resultant = weighted.sum(axis=(1, 2, 3))
    if model.relief is not None:
        relief = with_one(np.moveaxis(x, 0, -1)) @ model.relief[batch.cells]
        weighted += np.moveaxis(relief, -1, 0) * points.dx[:, None]
    return np.moveaxis(weighted @ points.values(primal), 0, -1), resultant


def temperature_moments(batch: Batch, model: Model) -> Floats | None:
    """(T, v) as (c, m, n_L)."""
    if model.temperature is None:
        return None
    points = batch.shapes.inside(data_degree(batch.spaces.degree))
    weighted = model.temperature(batch.positions(points.x))[0] * points.dx[:, None]
    return np.asarray(weighted @ points.values(batch.spaces.mixed(batch.shapes.cell)))
