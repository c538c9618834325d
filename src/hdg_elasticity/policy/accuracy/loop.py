"""The rounds, on a geometry or on a given mesh. Each yields what it has found so far."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from time import monotonic

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.estimate.assessment import Aim, Assessment
from hdg_elasticity.policy.accuracy.estimate.bars import NEAR_ZERO
from hdg_elasticity.policy.accuracy.ladder import ladder_on
from hdg_elasticity.policy.accuracy.refinement import next_sizes
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.discretisation import Discretisation
from hdg_elasticity.solving.posed import pose
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.solver_choice import LARGEST_ERROR

# What is left of a bar from two levels after the third, and the shortfall that would then remain
# at which that third solve, the dearest, is spared.
_GAIN, _HOPELESS = 0.3, 1.6
# A maximum that may be noise is refined. Noise only moves towards its singular place, so that ends.
_ROUNDS_OF_DOUBT = 2


@dataclass(frozen=True)
class Task:
    aim: Aim
    probes: Mapping[str, Floats]
    scheme: Scheme
    solver: str
    deadline: float
    error: float = LARGEST_ERROR

    def options_for(self, is_needed: bool) -> Callable[[Problem, int], Solution]:
        """The solves that the first result needs run to their end."""

        def solve(problem: Problem, degree: int) -> Solution:
            degrees = np.full(problem.mesh.n_cells, degree)
            clock = Progress(False, np.inf if is_needed else self.deadline)
            discrete = Discretisation(
                pose(problem, degrees), degrees, self.scheme, self.solver, clock, 1
            )
            return discrete.solve(error=self.error)

        return solve

    def after(self, found: Assessment) -> "Task":
        """Iterate further from now on, if the linear solver takes a notable share of a bar."""
        bars = found.bars
        share = max(
            bars.of_solver.stress / bars.usual_stress, found.solution.linear_error.displacement
        )
        if share < NEAR_ZERO * self.aim.accuracy / 3:
            return self
        return replace(self, error=0.0)


@dataclass(frozen=True)
class Step:
    found: Assessment
    is_met: bool
    ends_round: bool = True


def on_geometry(
    task: Task, geometry: Geometry, pose: Callable[[Mesh], Problem], top: int, size: float | None
) -> Iterator[Step]:
    """Each mesh is solved at the degrees top − 2, top − 1 and top."""
    mesh, sizes = geometry.first_mesh(top, size)
    probes, is_first = task.probes, True
    doubted = 0
    while True:
        ladder = ladder_on(pose(mesh), probes, top)
        probes, may_doubt = ladder.probes, doubted < _ROUNDS_OF_DOUBT
        for degree in (top - 2, top - 1):
            ladder.climb(degree, task.options_for(is_first))
        found, gain, is_first = ladder.assessed(task.aim), _GAIN, False
        task = task.after(found)
        is_hopeful = gain * found.shortfall < _HOPELESS and not (may_doubt and found.has_doubts)
        if mesh.dim == 2 or is_hopeful:
            yield Step(found, False, ends_round=False)
            ladder.climb(top, task.options_for(is_first))
            found, gain = ladder.assessed(task.aim), 1.0
        is_doubting = may_doubt and found.has_doubts
        yield Step(found, gain == 1 and found.shortfall <= 1 and not is_doubting)
        task, doubted = task.after(found), doubted + is_doubting
        sizes = next_sizes(found, sizes, gain, is_doubting)
        mesh, sizes = geometry.mesh_to(sizes, top, task.deadline - monotonic())


def on_mesh(task: Task, problem: Problem, lowest: int, highest: int) -> Iterator[Step]:
    """The degrees rise together, so that each change holds the error of every cell."""
    ladder = ladder_on(problem, task.probes, min(highest, max(lowest + 3, 6)))
    for degree in range(lowest, highest + 1):
        ladder.climb(degree, task.options_for(degree <= lowest + 1))
        if degree > lowest:
            found = ladder.assessed(task.aim)
            yield Step(found, degree > lowest + 1 and found.shortfall <= 1)
            task = task.after(found)
