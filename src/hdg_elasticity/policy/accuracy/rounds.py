"""The rounds on one mesh: solve all load cases at two successive degrees, and judge each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.cad.records import Axis
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.mesh.search.nearest import onto_body
from hdg_elasticity.mesh.search.probed_cells import locate_probes, nearest_only
from hdg_elasticity.policy.accuracy.constants import OF_LOWER
from hdg_elasticity.policy.accuracy.estimate.bars import bars_of
from hdg_elasticity.policy.accuracy.estimate.geometry_error import geometry_errors
from hdg_elasticity.policy.accuracy.estimate.levels import Level, guessed_below, level_of
from hdg_elasticity.policy.accuracy.estimate.sites import Sites, sites_of
from hdg_elasticity.policy.accuracy.singular.places import Jumps, Place, suspect_places
from hdg_elasticity.policy.accuracy.solves import Cases, Solutions, Solves
from hdg_elasticity.policy.accuracy.values.assessment import Assessment
from hdg_elasticity.policy.accuracy.values.clearance import Clearance, default_clearance
from hdg_elasticity.policy.accuracy.values.probes import Point
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.scheme import Scheme

Found = dict[str, Assessment]


@dataclass(frozen=True)
class Task:
    accuracy: float
    clearance: float | None
    scheme: Scheme
    solver: str


class Rounds:
    def __init__(
        self,
        task: Task,
        cases: Cases,
        probes: Mapping[str, Point],
        is_of_geometry: bool,
        axis: Axis | None = None,
    ) -> None:
        self.task, self._is_of_geometry, self._axis = task, is_of_geometry, axis
        self._solves = Solves(cases, task.scheme, task.solver)
        self.mesh = self._solves.posed.given_mesh
        self._materials = self._solves.posed.model.material_of_cell
        self.probes, self._hits = _located(self.mesh, probes, self._materials)
        self._suspects: dict[str, tuple[list[Place], Jumps]] = {}
        self._of_geometry: Floats | None = None
        self._lattices: Sites | None = None
        self._clearances: dict[bytes, Clearance] = {}  # on those, by the singular places

    def surveyed(self, degrees: Ints, error: float, clock: Progress) -> Found:
        """From one solve. That shows where to look, but its bars leave out the errors from afar."""
        solutions, sites = (
            self._solves.at(degrees, OF_LOWER * error, clock),
            self._sites(degrees + 1),
        )
        highs = self._levels(solutions, sites)
        lows = {name: guessed_below(high, sites, degrees) for name, high in highs.items()}
        return self._judged(solutions, lows, highs, sites)

    def compared(self, degrees: Ints, error: float, clock: Progress) -> Found:
        """From two solves. error: that of the linear solver, as `Discretisation.solve` takes it."""
        solves, sites = self._solves, self._sites(np.maximum(degrees, 4))
        if solves.changes_to(degrees) < solves.changes_to(degrees - 1):  # while the matrices last
            solves.at(degrees, error, clock)
        lows = self._levels(solves.at(degrees - 1, OF_LOWER * error, clock), sites)
        solutions = solves.at(degrees, error, clock)
        return self._judged(solutions, lows, self._levels(solutions, sites), sites)

    def _sites(self, degrees: Ints) -> Sites:
        n = int(degrees.max())
        if self._lattices is None or self._lattices.n != n:
            self._lattices = sites_of(self.mesh, self._materials, n, self._axis)
            self._clearances = {}
        return self._lattices

    def _levels(self, solutions: Solutions, sites: Sites) -> dict[str, Level]:
        x = np.array([point.at for point in self.probes.values()])
        return {name: level_of(own, sites, x, self._hits) for name, own in solutions.items()}

    def _judged(
        self, solutions: Solutions, lows: dict[str, Level], highs: dict[str, Level], sites: Sites
    ) -> Found:
        if self._of_geometry is None:
            of_geometry = geometry_errors(self.mesh) if self._is_of_geometry else 0.0
            self._of_geometry = of_geometry + np.zeros(self.mesh.n_cells)
        found, accuracy, clearances = {}, self.task.accuracy, self._clearances
        for name, solution in solutions.items():
            model, volume = solution.fields.model, float(solution.fields.measures.volume.sum())
            if name not in self._suspects:
                self._suspects[name] = suspect_places(
                    model, sites.on_vertices(highs[name].displacement)
                )
            length = self.task.clearance or default_clearance(model, volume)
            known = (lows[name], highs[name]), sites, self._suspects[name], self._of_geometry
            bars = bars_of(solution, *known, accuracy, length)
            key = b" ".join([repr(length).encode(), *(own.rims.tobytes() for own in bars.places)])
            clearances[key] = clearances.get(key) or Clearance(sites, bars.places, length)
            found[name] = Assessment(solution, bars, clearances[key], accuracy)
            found[name].judge(self.probes, self._hits)
        return found


def _located(
    mesh: Mesh, probes: Mapping[str, Point], materials: Ints
) -> tuple[dict[str, Point], Hits | None]:
    """A probe just off the body moves onto it."""
    if not probes:
        return {}, None
    x = np.array([point.at for point in probes.values()])
    hits = locate_probes(mesh, x)
    for index in (missing := hits.missing(len(x))):
        x[index] = onto_body(mesh, x[index][None], f"the probe '{list(probes)[index]}'")[0]
    hits = nearest_only(mesh, locate_probes(mesh, x) if len(missing) else hits, x, materials)
    return {n: replace(own, at=at) for (n, own), at in zip(probes.items(), x, strict=True)}, hits
