"""The errors at the sites: the cell's own, that from afar, and what no change shows."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.policy.accuracy.estimate.bars import LONG, Bars, Need
from hdg_elasticity.policy.accuracy.estimate.errors import least_in_cells, remainder
from hdg_elasticity.policy.accuracy.estimate.features import FINEST
from hdg_elasticity.policy.accuracy.estimate.jumps import beside_jumps
from hdg_elasticity.policy.accuracy.estimate.maxima import Measure, StressMap
from hdg_elasticity.policy.accuracy.estimate.unresolved import Unresolved, unresolved
from hdg_elasticity.policy.accuracy.singular.places import Jumps
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.voigt import von_mises

_WORTH_A_LOOK = 0.4  # a shortfall
_HIDDEN = 0.2  # of the stress at the clearance, in a long cell at a place as strong as a clamp


@dataclass(frozen=True)
class SiteErrors:
    bars: Bars
    cells: Ints  # (sites,): the worst at each
    from_afar: Floats  # (sites,)
    hidden: Floats  # (sites,): the share of the stress that long singular cells may hide
    unresolved: list[Unresolved]
    of_loads: Floats  # (cells,): the stress that those may lack
    jumps: Jumps

    def stress_map(self, measure: Measure) -> StressMap:
        bars, sites = self.bars, self.bars.sites
        values, change = measure(bars.site_stress), von_mises(bars.site_stress - bars.site_before)
        others = self.from_afar + bars.of_solver.stress + sites.mean(self.of_loads[sites.cell])
        errors, alone = (
            np.maximum(self._local(own) + others, self.hidden * np.abs(values))
            for own in (np.abs(values - measure(bars.site_before)), change)
        )
        plain = StressMap(sites, bars.site_stress, measure, values, errors, alone, errors < 0)
        return beside_jumps(plain, self.jumps)

    def need(self, shortfalls: Floats, field: StressMap) -> Need:
        """From the `shortfalls` of all sites."""
        near = np.flatnonzero(shortfalls > _WORTH_A_LOOK)
        is_rough = field.is_at_jump[near]
        afar = np.minimum(self.from_afar[near] / field.errors[near], 1) * ~is_rough
        local, pollution = shortfalls[near] * (1 - afar), shortfalls[near] * afar
        return Need(field.sites.x[near], self.cells[near], local, pollution, near < 0, is_rough)

    def _local(self, change: Floats) -> Floats:
        errors, sites = self.bars.errors, self.bars.sites
        least = errors.least_change[sites.cell]
        return sites.mean(
            remainder(errors.rate)[sites.cell] * np.maximum(change[sites.site], least)
        )


def site_errors(bars: Bars, model: Model, degree: int, clearance: float) -> SiteErrors:
    sites, errors, mesh = bars.sites, bars.errors, bars.sites.mesh
    from_afar = np.maximum(errors.pollution, bars.polluters.total_stress(mesh.cell_centres))
    counted = np.flatnonzero(sites.share > 0)
    counted = counted[np.argsort(errors.least_change[sites.cell[counted]], kind="stable")]
    worst = np.zeros(len(sites.x), dtype=np.int64)
    worst[sites.site[counted]] = sites.cell[counted]  # the last one stays

    strength = np.minimum(4 * (1 - least_in_cells(mesh, bars.exponents)), 1)
    is_long = sites.cells_at(bars.is_singular) & (sites.widths > LONG * clearance)
    hidden = sites.mean((_HIDDEN * strength * is_long)[sites.cell])

    loads, of_loads, jumps = (
        list(unresolved(model, sites, degree, bars.usual_stress)),
        np.zeros(mesh.n_cells),
        bars.jumps,
    )
    for load in loads:
        # What is still unresolved on a face far below the finest feature is a step.
        is_step = load.is_traction & (sites.widths[load.cells] < FINEST * mesh.length / 4)
        np.add.at(of_loads, load.cells[~is_step], load.stresses[~is_step])
        jumps = jumps.with_points(mesh, load.x[is_step], 2 * load.stresses[is_step], clearance)
    return SiteErrors(
        bars, worst, sites.mean(from_afar[sites.cell]), hidden, loads, of_loads, jumps
    )
