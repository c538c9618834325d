"""Absolute L2 errors against a known solution."""

from collections.abc import Sequence

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.spaces import error_degree
from hdg_elasticity.postprocess.solved import SolvedBatch, squared_norms
from hdg_elasticity.postprocess.u_star import POSTPROCESSES
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.runtime.threads import workers

_POINTS_PER_PIECE = 20_000  # so that the many temporaries stay in cache


def l2_errors(batches: Sequence[SolvedBatch], displacement_and_strain: Field) -> dict[str, float]:
    """By the keys of `verify`: the norms, the errors, and ‖u* − u‖ as `estimate_<option>`."""
    with workers() as pool:
        parts = pool.map(lambda solved: _squares(solved, displacement_and_strain), batches)
    return {key: float(np.sqrt(sum(part[key] for part in parts))) for key in parts[0]}


def _squares(whole: SolvedBatch, exact: Field) -> dict[str, float]:
    points = whole.batch.shapes.inside(error_degree(whole.spaces.degree))
    d, root_of_d = whole.batch.dim, whole.batch.root_of_d[:, None]
    totals: dict[str, float] = {}

    def add(key: str, values: Floats) -> None:
        totals[key] = totals.get(key, 0.0) + float(squared_norms(values, points.dx).sum())

    step = max(1, _POINTS_PER_PIECE // points.dx.size)
    for start in range(0, whole.batch.cells.shape[1], step):
        solved = whole.members(slice(start, start + step))
        values = np.moveaxis(exact(solved.batch.positions(points.x)), 0, 2)
        u, mixed = values[:, :, :d], -root_of_d @ values[:, :, d:]
        add("norm_u", u)
        add("norm_L", mixed)
        u_h = solved.u(points)
        add("error_u", u_h - u)
        mixed -= solved.mixed(points)
        add("error_L", mixed)
        add("error_stress", root_of_d @ mixed)
        unrotated = solved.unrotated_star(points)
        for option in POSTPROCESSES:
            u_star = unrotated + solved.star.rigid_motion_at(option, points.x)
            add(f"error_ustar_{option}", u_star - u)
            add(f"estimate_{option}", u_star - u_h)
    return totals
