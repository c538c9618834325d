"""Judge a round: its values, their error bars, and where those fall short."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.estimate.bars import NEAR_ZERO, Bars, Need, at_probe, bars_of
from hdg_elasticity.policy.accuracy.estimate.clearance import Beside, Clearance, default_clearance
from hdg_elasticity.policy.accuracy.estimate.levels import Level
from hdg_elasticity.policy.accuracy.estimate.maxima import StressMap
from hdg_elasticity.policy.accuracy.estimate.peak import search_peak
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.estimate.stress_map import SiteErrors, site_errors
from hdg_elasticity.policy.accuracy.findings import Governing, Peak, Round, Singularity
from hdg_elasticity.policy.accuracy.singular.places import Jumps, Place
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.solving.solution import Solution

_LOWEST_PEAK = 0.9  # of the root mean square in the body
_MOST_IN_ENERGY = 0.25  # whatever is asked: beyond this the mesh misses the way the body works
# A fillet may have its maximum close to a kink, within the singular cell. By dimension: how far it
# may turn to that cell's middle, and the least exponent at which the maximum would stand out.
_FILLET = {2: (np.radians(3), 0.0), 3: (np.radians(6), 0.8)}


@dataclass(frozen=True)
class Aim:
    accuracy: float
    clearance: float | None


@dataclass(frozen=True)
class Assessment:
    round: Round
    solution: Solution
    bars: Bars
    shortfall: float  # the worst
    worst: str  # what has it
    energy_shortfall: float  # by how much the error in energy must fall
    needs: Need
    doubtful: tuple[Floats, Ints]  # the places and cells of maxima that may be noise
    level: Level
    is_beyond: Bools  # (sites,): beyond the clearance
    probes_at_jumps: list[str]

    @property
    def has_doubts(self) -> bool:
        return len(self.doubtful[1]) > 0


def assess(
    solution: Solution,
    levels: Sequence[Level],
    sites: Sites,
    suspects: tuple[Sequence[Place], Jumps],
    points: Mapping[str, Floats],
    hits: Hits | None,
    aim: Aim,
) -> Assessment:
    fields, accuracy = solution.fields, aim.accuracy
    length = aim.clearance or default_clearance(fields.model, float(fields.measures.volume.sum()))
    bars = bars_of(solution, levels, sites, *suspects, accuracy, length)
    of_energy = (bars.energy_error or 0.0) / _MOST_IN_ENERGY
    errors = site_errors(bars, fields.model, solution.degree_max, length)
    field, clearance = errors.stress_map(von_mises), Clearance(sites, bars.places, length)

    lowest = _LOWEST_PEAK * bars.usual_stress
    top, doubtful = search_peak(field, bars.is_singular, lowest, accuracy)
    beyond, at_clearance, besides = clearance.search(field)
    maxima = [beyond] if top is None else [top, beyond]
    best, at_least = max(maxima, key=lambda own: own.value), max(own.lowest for own in maxima)
    error = max(max(own.highest for own in maxima) - best.value, best.value - at_least)
    governing = Governing(best.value, error, best.at, length, at_clearance and best is beyond)
    allowed = accuracy * max(best.value, NEAR_ZERO * bars.usual_stress)
    shortfalls = {"the governing stress": error / allowed, "the strain energy": of_energy}
    at_sites = beyond.shortfalls(allowed, at_least)
    peak = None
    if best is beyond and not at_clearance and best.value >= lowest:
        peak = Peak(best.value, error, best.at)
    elif top is not None:
        peak = Peak(top.value, top.error, top.at)
    if top is not None:
        own = (
            (allowed, at_least)
            if peak and peak.at is best.at
            else (accuracy * top.value, top.lowest)
        )
        at_sites = np.maximum(at_sites, top.shortfalls(*own))
    if peak:
        shortfalls["the peak"] = peak.error / (accuracy * peak.von_mises)
    if besides and sites.mesh.dim == 2:  # in 3D, ranking them is not worth that much
        shortfalls["the stress beside a singular place"] = max(b.error for b in besides) / allowed
        for beside in besides:
            at_sites[beside.site] = max(at_sites[beside.site], beside.error / allowed)
    needs = [errors.need(at_sites, field)]
    for name, need in _rough_needs(errors, field, bars.places, at_sites, at_least, accuracy):
        shortfalls[name] = max(shortfalls.get(name, 0.0), float(need.local.max(initial=0)))
        needs.append(need)

    probes, at_jumps = {}, []
    for index, (name, x) in enumerate(points.items()):
        assert hits is not None
        own_hits = hits.where(np.flatnonzero(hits.points == index))
        judged = at_probe(bars, levels, index, x, own_hits, errors.of_loads, accuracy)
        probes[name] = judged.probe
        at_jumps += [name] if judged.is_at_jump else []
        shortfalls[f"the stress at '{name}'"] = judged.of_stress
        shortfalls[f"the displacement at '{name}'"] = judged.of_displacement
        of_energy = max(of_energy, judged.of_energy)
        needs.append(judged.need)

    described = (_described(*own, field, peak) for own in zip(bars.places, besides, strict=True))
    singularities = sorted(described, key=lambda own: -own.von_mises)
    sizes = sites.mesh.n_cells, solution.degree_max, solution.trace_dofs
    worst = max(shortfalls, key=shortfalls.__getitem__)
    return Assessment(
        Round(*sizes, peak, probes, singularities, governing),
        solution,
        bars,
        shortfalls[worst],
        worst,
        of_energy,
        Need(*map(np.concatenate, zip(*(vars(need).values() for need in needs), strict=True))),
        (sites.x[doubtful], errors.cells[doubtful]),
        levels[-1],
        clearance.is_beyond,
        at_jumps,
    )


def _rough_needs(
    errors: SiteErrors,
    field: StressMap,
    places: Sequence[Place],
    at_sites: Floats,
    at_least: float,
    accuracy: float,
) -> Iterator[tuple[str, Need]]:
    """What only smaller cells mend: a load's features, and a fillet beside a singular place."""
    sites = field.sites
    in_cells = sites.most_in_cells(at_sites)
    for load in errors.unresolved:
        whole = load.shares.sum() / accuracy
        is_bulk = load.shares >= load.shares.max(initial=0) / 10
        is_cause = load.stresses > 0.3 * sites.most_in_cells(field.errors)[load.cells]
        lack = np.maximum(is_bulk * whole, is_cause * in_cells[load.cells])
        yield load.name, Need.rough(load.x, load.cells, lack)
    (most, least_exponent), (vertices, site_at) = _FILLET[sites.mesh.dim], sites.at_vertices
    reach = sites.most_in_cells(field.values + field.errors)
    for place in places:
        for vertex, turn in place.fillets.items():
            if turn > most and (place.exponent or 0) >= least_exponent:
                cells = np.unique(sites.cell[np.isin(sites.site, site_at[vertices == vertex])])
                if reach[cells].max() > at_least:
                    x, lack = sites.mesh.points[[vertex]], np.array([turn / most])
                    yield "the fillet beside a singular place", Need.rough(x, cells[:1], lack)


def _described(place: Place, beside: Beside, field: StressMap, peak: Peak | None) -> Singularity:
    points, (vertices, site_at) = field.sites.mesh.points, field.sites.at_vertices
    rims = np.unique(place.rims, axis=0)
    at = points[rims.flat[np.linalg.norm(points[rims] - beside.at, axis=2).argmin()]]
    length = float(np.linalg.norm(np.diff(points[rims], axis=1), axis=2).sum())
    on_it = field.values[site_at[np.isin(vertices, rims)]].max()
    exceeds = bool(on_it > (peak.von_mises if peak else 0))
    values = beside.value, beside.error, place.remedy
    return Singularity(at, place.kind, place.exponent, length, exceeds, *values, rims)
