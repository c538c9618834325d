"""The rounds on one mesh: solve all load cases at two successive degrees, and judge each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.notes import gathering_notes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.mesh.search.nearest import onto_body
from hdg_elasticity.mesh.search.probed_cells import locate_probes, nearest_only
from hdg_elasticity.policy.accuracy.constants import GAIN_OF_NEXT, OF_LOWER, RESIDUAL
from hdg_elasticity.policy.accuracy.estimate.bars import bars_of
from hdg_elasticity.policy.accuracy.estimate.geometry_error import geometry_errors
from hdg_elasticity.policy.accuracy.estimate.levels import Level, guessed_below, level_of
from hdg_elasticity.policy.accuracy.estimate.sites import Sites, sites_of
from hdg_elasticity.policy.accuracy.singular.places import Jumps, Place, suspect_places
from hdg_elasticity.policy.accuracy.values.assessment import Assessment
from hdg_elasticity.policy.accuracy.values.clearance import Clearance, default_clearance
from hdg_elasticity.policy.accuracy.values.probes import Point
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.discretisation import Discretisation
from hdg_elasticity.solving.posed import pose
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.iterative.iteration import Gain

Cases = Mapping[str, Problem]  # a single problem has the name ""
Found = dict[str, Assessment]


@dataclass(frozen=True)
class Task:
    accuracy: float
    clearance: float | None
    scheme: Scheme
    solver: str


class Rounds:
    def __init__(
        self, task: Task, cases: Cases, probes: Mapping[str, Point], is_of_geometry: bool
    ) -> None:
        self.task, self._cases, self._is_of_geometry = task, cases, is_of_geometry
        first = next(iter(cases.values()))
        self.mesh = first.mesh
        with gathering_notes():  # each solution has them too
            self._posed = pose(first, np.full(self.mesh.n_cells, self.mesh.order))
        self.probes, self._hits = _located(self.mesh, probes, self._posed.model.material_of_cell)
        self._degrees = np.zeros(self.mesh.n_cells, dtype=np.int64)
        self._solutions: dict[str, Solution] = {}
        self._suspects: dict[str, tuple[list[Place], Jumps]] = {}
        self._of_geometry: Floats | None = None
        self._gain: Gain | None = None  # of the last solve's iteration

    def surveyed(self, degrees: Ints, error: float, clock: Progress) -> Found:
        """From one solve. That shows where to look, but its bars leave out the errors from afar."""
        sites = self._sites(degrees + 1)
        highs = self._levels(degrees, sites, OF_LOWER * error, clock)
        lows = {name: guessed_below(high, sites, degrees) for name, high in highs.items()}
        return self._judged(lows, highs, sites)

    def compared(self, degrees: Ints, error: float, clock: Progress) -> Found:
        """From two solves. error: that of the linear solver, as `Discretisation.solve` takes it."""
        sites = self._sites(np.maximum(degrees, 4))
        lows = self._levels(degrees - 1, sites, OF_LOWER * error, clock)
        return self._judged(lows, self._levels(degrees, sites, error, clock), sites)

    def _sites(self, degrees: Ints) -> Sites:
        return sites_of(self.mesh, self._posed.model.material_of_cell, int(degrees.max()))

    def _levels(
        self, degrees: Ints, sites: Sites, error: float, clock: Progress
    ) -> dict[str, Level]:
        if (degrees != self._degrees).any():
            task, starts, solutions = self.task, self._solutions, {}
            with gathering_notes():
                options = task.scheme, task.solver, clock, len(self._cases)
                discrete = Discretisation(self._posed, degrees, *options)
                solver = discrete.loaded(None)[0].solver
                if self._gain is not None and (degrees == self._degrees + 1).all():
                    solver.gain = self._gain.times(GAIN_OF_NEXT)
                is_measured = solver.gain is None
                for index, (name, problem) in enumerate(self._cases.items()):
                    solutions[name] = discrete.solve(
                        problem if index else None,
                        start=starts.get(name),
                        error=error,
                        residual=RESIDUAL,
                    )
            self._degrees, self._solutions = degrees, solutions
            self._gain = solver.gain if is_measured else None
        x = np.array([point.at for point in self.probes.values()])
        return {name: level_of(own, sites, x, self._hits) for name, own in self._solutions.items()}

    def _judged(self, lows: dict[str, Level], highs: dict[str, Level], sites: Sites) -> Found:
        if self._of_geometry is None:
            of_geometry = geometry_errors(self.mesh) if self._is_of_geometry else 0.0
            self._of_geometry = of_geometry + np.zeros(self.mesh.n_cells)
        found, accuracy = {}, self.task.accuracy
        clearances: dict[bytes, Clearance] = {}
        for name, solution in self._solutions.items():
            model, volume = solution.fields.model, float(solution.fields.measures.volume.sum())
            if name not in self._suspects:
                self._suspects[name] = suspect_places(
                    model, sites.on_vertices(highs[name].displacement)
                )
            length = self.task.clearance or default_clearance(model, volume)
            known = (lows[name], highs[name]), sites, self._suspects[name], self._of_geometry
            bars = bars_of(solution, *known, accuracy, length)
            key = b" ".join(place.rims.tobytes() for place in bars.places)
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
