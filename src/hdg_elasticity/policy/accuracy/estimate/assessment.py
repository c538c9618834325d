"""Judge a round: its values, their error bars, and where those fall short."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.estimate.bars import Bars, Need, at_probe, bars_of
from hdg_elasticity.policy.accuracy.estimate.findings import Round
from hdg_elasticity.policy.accuracy.estimate.levels import Level
from hdg_elasticity.policy.accuracy.estimate.peak import search_peak
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.singular.places import Place
from hdg_elasticity.policy.accuracy.singular.seen import Seen, lies_on
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.solving.solution import Solution

_LOWEST_PEAK = 0.9  # of the root mean square in the body
_MOST_IN_ENERGY = 0.25  # whatever is asked: beyond this the mesh misses the way the body works
_WORTH_A_LOOK = 0.4  # a shortfall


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
    highest_regular: float  # the von Mises stress at which a colour scale should end

    @property
    def has_doubts(self) -> bool:
        return len(self.doubtful[1]) > 0


def assess(
    solution: Solution,
    levels: Sequence[Level],
    sites: Sites,
    places: Sequence[Place],
    points: Mapping[str, Floats],
    hits: Hits | None,
    accuracy: float,
) -> Assessment:
    mesh, bars = sites.mesh, bars_of(solution, levels, sites, places, accuracy)
    of_energy = (bars.energy_error or 0.0) / _MOST_IN_ENERGY
    shortfalls = {"the strain energy": of_energy}

    local, alone, pollution, cells = bars.at_sites(sites)
    errors = np.stack([local, alone]) + pollution + bars.of_solver.stress
    lowest = _LOWEST_PEAK * bars.usual_stress
    search = search_peak(sites, bars.site_stress, errors, bars.is_singular, lowest, accuracy)
    highest = search.peak.von_mises if search.peak else 0.0
    if search.peak:
        shortfalls["the peak"] = search.peak.error / (accuracy * highest)
    near = np.flatnonzero(search.errors > _WORTH_A_LOOK * search.allowed)
    local, pollution = (own * search.errors / errors[0] for own in (local, pollution))
    local, pollution = (own[near] / search.allowed[near] for own in (local, pollution))
    needs = [Need(sites.x[near], cells[near], local, pollution, np.zeros(len(near), dtype=bool))]

    probes = {}
    probed: set[int] = set()
    for index, (name, x) in enumerate(points.items()):
        assert hits is not None
        own = hits.where(np.flatnonzero(hits.points == index))
        on = {i for i, seen in enumerate(bars.seen) if lies_on(seen.place, mesh, own)}
        judged = at_probe(
            bars, levels, index, x, own.cells, [bars.seen[i].place for i in on], accuracy
        )
        probes[name], probed = judged.probe, probed | on
        shortfalls[f"the stress at '{name}'"] = judged.of_stress
        shortfalls[f"the displacement at '{name}'"] = judged.of_displacement
        of_energy = max(of_energy, judged.of_energy)
        needs.append(judged.need)

    singularities = [
        seen.described(mesh.points, highest)
        for index, seen in enumerate(bars.seen)
        if seen.is_plain
        or index in probed
        or seen.stress > (highest or _without_peak(seen, lowest))
    ]
    sizes = mesh.n_cells, solution.degree_max, solution.trace_dofs
    worst = max(shortfalls, key=shortfalls.__getitem__)
    return Assessment(
        Round(*sizes, search.peak, probes, singularities),
        solution,
        bars,
        shortfalls[worst],
        worst,
        of_energy,
        Need(*map(np.concatenate, zip(*(vars(need).values() for need in needs), strict=True))),
        (sites.x[search.doubtful], cells[search.doubtful]),
        max(highest, _of_most(levels[-1], sites)) if singularities else np.inf,
    )


def _without_peak(seen: Seen, lowest: float) -> float:
    """The stress above which a place is listed although it is not plainly singular."""
    return np.inf if seen.place.misfits is None else lowest


def _of_most(level: Level, sites: Sites) -> float:
    """The stress that only a hundredth of the volume exceeds."""
    weights = (level.dx.sum(axis=1) / np.diff(sites.start))[sites.cell]
    return float(np.quantile(von_mises(level.stress), 0.99, weights=weights, method="inverted_cdf"))
