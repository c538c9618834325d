"""A measure of the stress at every site, with its error: the sum of several parts."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.policy.accuracy.constants import AMONG_WORST, LONG, NEAR
from hdg_elasticity.policy.accuracy.estimate.bars import Bars, Need
from hdg_elasticity.policy.accuracy.values.jumps import beside_jumps
from hdg_elasticity.policy.accuracy.values.maxima import Measure, StressMap
from hdg_elasticity.problem.voigt import von_mises


@dataclass(frozen=True)
class Mapped:
    field: StressMap
    bars: Bars
    parts: Floats  # (5, sites): local, from afar, of loads, of the geometry, hidden
    in_cells: Floats  # (samples,): the local part as each cell has it

    def need(self, shortfalls: Floats) -> Need:
        """From the `shortfalls` of all sites: the worst few of each cell."""
        sites, bars = self.field.sites, self.bars
        samples = np.flatnonzero((shortfalls[sites.site] > NEAR) & (sites.share > 0))
        site, cells = sites.site[samples], sites.cell[samples]
        per_error = shortfalls[site] / np.maximum(self.parts[:, site].sum(axis=0), 1e-300)
        local, from_afar, of_loads, of_geometry, hidden = self.parts[:, site] * per_error
        local = np.minimum(self.in_cells[samples] * per_error, 2 * local)
        is_at_jump = self.field.is_at_jump[site]
        rough = np.where(is_at_jump, shortfalls[site], of_loads)
        # The geometry's error falls as the cube of the size.
        rough = np.maximum(rough, (of_geometry > NEAR) * NEAR * np.cbrt(of_geometry / NEAR))
        too_long = sites.thicknesses[cells] / (LONG * bars.clearance)
        rough = np.maximum(
            rough, (hidden > NEAR) * (bars.hidden[cells] > 0) * 1.5 * NEAR * too_long
        )
        local, from_afar = local * ~is_at_jump, from_afar * ~is_at_jump
        total, worst = local + from_afar + rough, np.zeros(sites.mesh.n_cells)
        np.maximum.at(worst, cells, total)
        kept = total >= AMONG_WORST[sites.mesh.dim] * worst[cells]
        return Need(sites.x[site[kept]], cells[kept], local[kept], from_afar[kept], rough[kept])


def mapped(bars: Bars, measure: Measure = von_mises, scales: Floats | None = None) -> Mapped:
    """scales: by cell, a factor on the stress."""
    sites, errors = bars.sites, bars.errors
    scale = np.ones(len(sites.x)) if scales is None else sites.mean(scales[sites.cell])
    values, change = measure(bars.stress), _size(bars.change, measure)
    in_cells = errors.factor[sites.cell] * (change[sites.site] + errors.usual_change[sites.cell])
    from_afar = np.maximum(_size(errors.from_afar, measure), bars.polluters.stress_in_cells)
    by_cell = from_afar, bars.of_loads, bars.of_geometry, bars.hidden
    parts = np.stack([sites.mean(in_cells), *(sites.mean(own[sites.cell]) for own in by_cell)])
    parts[3:] *= np.abs(values)
    plain = StressMap(
        sites,
        bars.stress * scale[:, None],
        measure,
        values * scale,
        (parts.sum(axis=0) + bars.of_solver.stress) * scale,
        np.zeros(len(values), dtype=bool),
    )
    field = beside_jumps(plain, bars.jumps, bars.is_singular, scale.max())
    return Mapped(field, bars, parts, in_cells)


def _size(change: Floats, measure: Measure) -> Floats:
    """The most by which a change of the stress can change the measure."""
    return np.maximum(measure(change), measure(-change))
