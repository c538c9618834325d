"""Judge one load case after a round: its values, their error bars, and where those fall short."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.constants import FILLET, LESSER_PEAK, MOST_IN_ENERGY, NEAR_ZERO
from hdg_elasticity.policy.accuracy.estimate.bars import Bars, Need
from hdg_elasticity.policy.accuracy.findings import (
    Governing,
    Peak,
    Principal,
    Round,
    SafetyFactor,
    Singularity,
)
from hdg_elasticity.policy.accuracy.singular.places import Place
from hdg_elasticity.policy.accuracy.values.clearance import Beside, Clearance
from hdg_elasticity.policy.accuracy.values.governing import Largest, largest_of
from hdg_elasticity.policy.accuracy.values.maxima import StressMap
from hdg_elasticity.policy.accuracy.values.probes import Point, at_probe
from hdg_elasticity.policy.accuracy.values.stress_map import Mapped, mapped
from hdg_elasticity.problem.voigt import largest_principal
from hdg_elasticity.solving.solution import Solution


@dataclass
class Assessment:
    solution: Solution
    bars: Bars
    clearance: Clearance
    accuracy: float
    shortfalls: dict[str, float] = field(default_factory=dict)  # by what has them
    needs: list[Need] = field(default_factory=list)
    doubts: list[Need] = field(default_factory=list)  # maxima that may be noise
    energy_shortfall: float = 0.0  # by how much the error in energy must fall
    solver_error: float = np.inf  # at which the linear solver would take up a whole bar
    probes_at_jumps: list[str] = field(default_factory=list)
    round: Round = field(init=False)

    @property
    def worst(self) -> str:
        return max(self.shortfalls, key=self.shortfalls.__getitem__)

    @property
    def shortfall(self) -> float:
        return self.shortfalls[self.worst]

    def judge(self, points: Mapping[str, Point], hits: Hits | None) -> None:
        bars, solution = self.bars, self.solution
        self.energy_shortfall = (bars.energy_error or 0.0) / MOST_IN_ENERGY
        self.shortfalls["the strain energy"] = self.energy_shortfall
        stresses = mapped(bars)
        largest = self._largest(stresses, bars.usual_stress)
        peak = self._governs(stresses, largest)
        governing = Governing(
            largest.value, largest.error, largest.at, bars.clearance, largest.at_clearance
        )
        if bars.sites.mesh.dim == 2:  # in 3D, what does not govern is not worth more cells
            self._hold(
                "the principal stress", *self._principal, max(largest.value, bars.usual_stress)
            )

        probes = {}
        for index, (name, point) in enumerate(points.items()):
            assert hits is not None
            own = hits.where(np.flatnonzero(hits.points == index))
            judged = at_probe(bars, index, point, own, self.accuracy)
            probes[name] = judged.probe
            self.probes_at_jumps += [name] if judged.is_at_jump else []
            self.shortfalls[f"the stress at '{name}'"] = judged.of_stress
            self.shortfalls[f"the displacement at '{name}'"] = judged.of_displacement
            self.energy_shortfall = max(self.energy_shortfall, judged.of_energy)
            self.solver_error = min(self.solver_error, judged.solver_error)
            self.needs.append(judged.need)

        pairs = zip(bars.places, largest.besides, strict=True)
        places = [_described(*own, stresses.field, peak) for own in pairs]
        places.sort(key=lambda own: -own.von_mises)
        sizes = bars.sites.mesh.n_cells, solution.degree_max, solution.trace_dofs
        self.round = Round(*sizes, peak, probes, places, governing, self._safety_factor(largest))

    @property
    def max_principal(self) -> Principal:
        found = self._principal[1]
        return Principal(found.value, found.error, found.at)

    @cached_property
    def _principal(self) -> tuple[Mapped, Largest]:
        stresses = mapped(self.bars, largest_principal)
        return stresses, self._largest(stresses, 0.0)

    def _largest(self, stresses: Mapped, usual: float) -> Largest:
        is_singular = self.bars.is_singular
        return largest_of(stresses.field, self.clearance, is_singular, usual, self.accuracy)

    def _hold(self, name: str, stresses: Mapped, largest: Largest, least: float) -> Floats:
        """To the accuracy, relative to its value or the `least`. Returns the sites' shortfalls."""
        allowed = self.accuracy * max(abs(largest.value), least)
        self.solver_error = min(self.solver_error, allowed / self.bars.largest.stress)
        self.shortfalls[name], at_sites = largest.error / allowed, largest.shortfalls(allowed)
        self.needs.append(stresses.need(at_sites))
        return at_sites

    def _governs(self, stresses: Mapped, largest: Largest) -> Peak | None:
        """What the governing stress, the peak and the singular places need."""
        sites, least = self.bars.sites, NEAR_ZERO * self.bars.usual_stress
        at_sites = self._hold("the governing stress", stresses, largest, least)
        for name, need in _rough_needs(self.bars, stresses.field, largest, at_sites, self.accuracy):
            self.shortfalls[name] = max(self.shortfalls.get(name, 0), need.rough.max(initial=0))
            self.needs.append(need)
        lesser = np.zeros(len(sites.x))
        if len(largest.doubtful):
            lesser[largest.doubtful] = 2
            self.doubts.append(stresses.need(lesser))
            lesser[:] = 0
        if (peak := largest.peak) is not None:
            allowed = self.accuracy * max(peak.value, LESSER_PEAK * largest.value)
            self.shortfalls["the peak"] = peak.error / allowed
            lesser = peak.shortfalls(allowed)
        for beside in largest.besides if sites.mesh.dim == 2 else ():
            shortfall, name = beside.error / (self.accuracy * max(largest.value, least)), _BESIDE
            self.shortfalls[name] = max(self.shortfalls.get(name, 0), shortfall)
            lesser[beside.site] = max(lesser[beside.site], shortfall)
        self.needs.append(stresses.need(lesser))
        return Peak(peak.value, peak.error, peak.at) if peak else None

    def _safety_factor(self, largest: Largest) -> SafetyFactor | None:
        model = self.solution.fields.model
        strengths = model.yields[model.material_of_cell]
        if np.isnan(strengths).all():
            return None
        weakest = float(np.nanmin(strengths))
        if (strengths != weakest).any():
            stresses = mapped(self.bars, scales=np.nan_to_num(weakest / strengths))
            largest = self._largest(stresses, 0.0)
            self._hold("the safety factor", stresses, largest, 1e-3 * self.bars.usual_stress)
        stress = max(largest.value, 1e-100 * weakest)
        return SafetyFactor(weakest / stress, weakest / (stress + largest.error), largest.at)


_BESIDE = "the stress beside a singular place"


def _rough_needs(
    bars: Bars, field: StressMap, largest: Largest, at_sites: Floats, accuracy: float
) -> Iterator[tuple[str, Need]]:
    """What only smaller cells mend: a load's features, and a fillet beside a singular place."""
    sites = field.sites
    for load in bars.unresolved:
        is_bulk = load.shares >= load.shares.max(initial=0) / 10
        is_cause = load.stresses > 0.3 * sites.most_in_cells(field.errors)[load.cells]
        in_cells = sites.most_in_cells(at_sites)[load.cells]
        lack = np.maximum(is_bulk * load.shares.sum() / accuracy, is_cause * in_cells)
        yield load.name, Need.of_rough(load.x, load.cells, lack)
    (most, least_exponent), (vertices, site_at) = FILLET[sites.mesh.dim], sites.at_vertices
    for place in bars.places:
        for vertex, turn in place.fillets.items():
            if turn > most and (place.exponent or 0) >= least_exponent:
                samples = np.isin(sites.site, site_at[vertices == vertex])
                cells = np.unique(sites.cell[samples])
                if sites.most_in_cells(field.values + field.errors)[cells].max() > largest.lowest:
                    x, lack = sites.mesh.points[[vertex]], np.array([turn / most])
                    yield "the fillet beside a singular place", Need.of_rough(x, cells[:1], lack)


def _described(place: Place, beside: Beside, field: StressMap, peak: Peak | None) -> Singularity:
    points, (vertices, site_at) = field.sites.mesh.points, field.sites.at_vertices
    rims = np.unique(place.rims, axis=0)
    at = points[rims.flat[np.linalg.norm(points[rims] - beside.at, axis=2).argmin()]]
    length = float(np.linalg.norm(np.diff(points[rims], axis=1), axis=2).sum())
    on_it = field.values[site_at[np.isin(vertices, rims)]].max()
    exceeds = bool(on_it > (peak.von_mises if peak else 0))
    values = beside.value, beside.error, place.remedy
    return Singularity(at, place.kind, place.exponent, length, exceeds, *values, rims)
