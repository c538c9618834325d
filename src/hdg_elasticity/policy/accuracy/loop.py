"""Round after round, on a geometry or on a given mesh. Each yields what it has found."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from time import monotonic

import numpy as np

from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.cad.records import Sizes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.constants import OF_SOLVER, ROUNDS_OF_DOUBT
from hdg_elasticity.policy.accuracy.refinement import Plan
from hdg_elasticity.policy.accuracy.rounds import Found, Rounds, Task
from hdg_elasticity.policy.accuracy.settings import Degrees
from hdg_elasticity.policy.accuracy.solves import Cases
from hdg_elasticity.policy.accuracy.values.probes import Point
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.trace.solver_choice import LARGEST_ERROR


@dataclass(frozen=True)
class Step:
    found: Found
    is_met: bool


@dataclass(frozen=True)
class Part:
    """A geometry, with the sizes of its first mesh."""

    geometry: Geometry
    sizes: Sizes
    pose: Callable[[Mesh], Cases]


def steps(
    task: Task,
    cases: Cases,
    probes: Mapping[str, Point],
    limits: Degrees,
    part: Part | None,
    deadline: float,
) -> Iterator[Step]:
    """Degrees rise where they are needed. A new mesh is made only if the highest will not do."""
    rounds, sizes = Rounds(task, cases, probes, bool(part)), part.sizes if part else None
    degrees, error = np.full(rounds.mesh.n_cells, limits.least), LARGEST_ERROR
    clock = Progress(False)  # the first round runs to its end
    is_survey, doubted = bool(part) and limits.least < limits.most, 0
    is_untried = False
    while True:
        if is_survey:
            found = rounds.surveyed(degrees - 1, error, clock)
        else:
            if is_untried and degrees.max() >= limits.usual and limits.usual < limits.most:
                seen = rounds.surveyed(degrees - 1, error, clock)
                degrees = Plan(seen.values(), limits, True, False).degrees_ahead()
                del seen
            found = rounds.compared(degrees, error, clock)
        clock = Progress(False, deadline)
        is_doubting = bool(part) and not is_survey and doubted < ROUNDS_OF_DOUBT
        is_doubting &= any(own.doubts for own in found.values())
        is_met = all(own.shortfall <= 1 for own in found.values())
        yield Step(found, is_met and not is_doubting and not is_survey)

        plan = Plan(found.values(), limits, is_survey, is_doubting)
        wanted, allowed = plan.degrees(), OF_SOLVER * min(f.solver_error for f in found.values())
        is_stuck = not is_survey and (wanted == degrees).all() and allowed > error / 2
        is_untried = is_survey
        if part and sizes and (is_stuck or plan.needs_mesh):
            order, seconds = rounds.mesh.order, deadline - monotonic()
            mesh, sizes = part.geometry.mesh_to(plan.sizes(sizes), order, seconds)
            rounds = Rounds(task, part.pose(mesh), rounds.probes, True)
            degrees, is_untried = plan.degrees_on(mesh), True
        elif is_stuck and degrees.min() == limits.most:
            return
        else:
            degrees = np.minimum(wanted + is_stuck, limits.most)
        is_survey, doubted, error = False, doubted + is_doubting, min(error, allowed)
