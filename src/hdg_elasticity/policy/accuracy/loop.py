"""Round after round, on a geometry or on a given mesh. Each yields what it has found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from time import monotonic

import numpy as np

from hdg_elasticity.policy.accuracy.constants import MANY_CELLS, OF_SOLVER, ROUNDS_OF_DOUBT
from hdg_elasticity.policy.accuracy.meshes import Meshes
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


def steps(
    task: Task,
    cases: Cases,
    probes: Mapping[str, Point],
    limits: Degrees,
    meshes: Meshes | None,
    deadline: float,
) -> Iterator[Step]:
    """Degrees rise where they are needed. A new mesh is made only if the highest will not do."""
    rounds, error = Rounds(task, cases, probes, bool(meshes)), LARGEST_ERROR
    degrees = np.full(rounds.mesh.n_cells, limits.least)
    clock = Progress(False)  # the first round runs to its end
    is_survey, doubted = bool(meshes) and limits.least < limits.most, 0
    while True:
        if is_survey:
            found = rounds.surveyed(degrees - 1, error, clock)
        else:
            found = rounds.compared(degrees, error, clock)
        clock = Progress(False, deadline)
        is_doubting = bool(meshes) and not is_survey and doubted < ROUNDS_OF_DOUBT
        is_doubting &= any(own.doubts for own in found.values())
        is_met = all(own.shortfall <= 1 for own in found.values())
        yield Step(found, is_met and not is_doubting and not is_survey)

        plan = Plan(found.values(), limits, is_survey, is_doubting)
        wanted, allowed = plan.degrees(), OF_SOLVER * min(f.solver_error for f in found.values())
        is_stuck = not is_survey and (wanted == degrees).all() and allowed > error / 2
        is_survey, doubted, error = False, doubted + is_doubting, min(error, allowed)
        if meshes and (is_stuck or plan.needs_mesh):
            cases, degrees = meshes.after([*found.values()], plan, lambda: deadline - monotonic())
            rounds = Rounds(task, cases, rounds.probes, True, meshes.axis)
            if limits.usual < limits.most and np.mean(degrees >= limits.usual) > MANY_CELLS:
                seen = rounds.surveyed(degrees - 1, error, clock)
                degrees = Plan(seen.values(), limits, True, False).degrees_ahead()
                del seen  # its samples would fill memory during the higher solve
        elif is_stuck and degrees.min() == limits.most:
            return
        else:
            degrees = np.minimum(wanted + is_stuck, limits.most)
