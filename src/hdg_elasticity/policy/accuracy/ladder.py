"""Solve one mesh at successive degrees."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.notes import gathering_notes, pass_on
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.mesh.search.nearest import onto_body
from hdg_elasticity.mesh.search.probed_cells import locate_probes, nearest_only
from hdg_elasticity.policy.accuracy.estimate.assessment import Aim, Assessment, assess
from hdg_elasticity.policy.accuracy.estimate.levels import Level, level_of
from hdg_elasticity.policy.accuracy.estimate.sites import Sites, sites_of
from hdg_elasticity.policy.accuracy.singular.places import Jumps, Place, suspect_places
from hdg_elasticity.problem.model import resolve
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.solving.solution import Solution


@dataclass
class Ladder:
    """The levels of one mesh."""

    problem: Problem
    probes: dict[str, Floats]
    hits: Hits | None
    sites: Sites
    suspects: tuple[list[Place], Jumps]
    levels: list[Level] = field(default_factory=list)
    solution: Solution | None = None

    def climb(self, degree: int, solve: Callable[[Problem, int], Solution]) -> None:
        with gathering_notes() as notes:
            self.solution = solve(self.problem, degree)
        pass_on(own for own in notes if own.code not in ("geometry-lowered", "coarse-geometry"))
        x = np.array(list(self.probes.values()))
        self.levels = [*self.levels[-2:], level_of(self.solution.fields, self.sites, x, self.hits)]

    def assessed(self, aim: Aim) -> Assessment:
        assert self.solution is not None
        known = self.levels, self.sites, self.suspects, self.probes, self.hits
        return assess(self.solution, *known, aim)


def ladder_on(problem: Problem, probes: Mapping[str, Floats], steps: int) -> Ladder:
    """steps: of the lattice on each cell."""
    mesh, model, hits = problem.mesh, resolve(problem), None
    x = np.array(list(probes.values())).reshape(-1, mesh.dim)
    if len(x):
        hits = locate_probes(mesh, x)
        for index in (missing := hits.missing(len(x))):
            x[index] = onto_body(mesh, x[index][None], f"the probe '{list(probes)[index]}'")[0]
        hits = locate_probes(mesh, x) if len(missing) else hits
        hits = nearest_only(mesh, hits, x, model.material_of_cell)
    sites = sites_of(mesh, model.material_of_cell, steps)
    return Ladder(problem, dict(zip(probes, x, strict=True)), hits, sites, suspect_places(model))
