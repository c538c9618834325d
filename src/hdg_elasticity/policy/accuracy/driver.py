"""Run the rounds until the accuracy is met, or something ends them."""

import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from time import monotonic

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError, SolverError
from hdg_elasticity.base.notes import gathering_notes, pass_on
from hdg_elasticity.base.values import number_rows, positive_number, whole_number
from hdg_elasticity.cad.geometry import TIME_LIMIT, Geometry
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.estimate.assessment import Aim
from hdg_elasticity.policy.accuracy.findings import Round
from hdg_elasticity.policy.accuracy.loop import Step, Task, on_geometry, on_mesh
from hdg_elasticity.policy.accuracy.notes import closing_notes, opening_notes, summary
from hdg_elasticity.policy.accuracy.result import Result
from hdg_elasticity.policy.accuracy.settings import checked_accuracy, degrees_on_mesh, top_degree
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import OutOfTimeError, heartbeat, say
from hdg_elasticity.solving.scheme import Scheme

MAX_ROUNDS = 12
_TAU = "120 * E / l"  # hdg-plus does not lock, and a small τ makes narrow supports too soft


def solve_to_accuracy(
    problem: Problem | Callable[[Mesh], Problem],
    accuracy: float = 0.01,
    *,
    geometry: Geometry | None = None,
    probes: Mapping[str, ArrayLike] | None = None,
    mesh_size: float | None = None,
    degree: int | None = None,
    max_degree: int | None = None,
    tau: float | None = None,
    method: str = "hdg-plus",
    space: str = "nodal",
    postprocess: str = "trace",
    solver: str = "auto",
    time_limit: float = TIME_LIMIT,
    max_rounds: int = MAX_ROUNDS,
    progress: bool = True,
    clearance: float | None = None,
) -> Result:
    """Refine until the governing stress, the peak and the probes have this relative `accuracy`.

    problem: with a `geometry`, a function that poses the problem on any mesh of it. Without one,
        a Problem, on whose mesh only the degree is raised.
    time_limit, max_rounds: past these, as on Ctrl-C, the last result is given as not converged.
    clearance: from singular places, at which the stress counts; by default volume over surface.
    """
    start = monotonic()
    scheme = Scheme(
        method, space, _TAU if tau is None and method == "hdg-plus" else tau, postprocess
    )
    if isinstance(problem, Problem) == (geometry is not None):
        raise InputError("give a Problem, or a geometry with a function from a Mesh to a Problem")
    dim = problem.mesh.dim if isinstance(problem, Problem) else getattr(geometry, "dim", 0)
    deadline = start + positive_number(time_limit, "time_limit")
    clearance = None if clearance is None else positive_number(clearance, "clearance")
    task = Task(
        Aim(checked_accuracy(accuracy), clearance),
        _points(probes or {}, dim),
        scheme,
        solver,
        deadline,
    )
    if isinstance(problem, Problem):
        steps = on_mesh(task, problem, *degrees_on_mesh(problem.mesh, degree, max_degree))
    else:
        assert geometry is not None
        top = top_degree(geometry.dim, accuracy, degree, max_degree)
        steps = on_geometry(task, geometry, problem, top, mesh_size)

    max_rounds = whole_number(max_rounds, "max_rounds", 1, 100)
    with gathering_notes() as caught, heartbeat(progress):
        last, history, obstacle = _run(
            steps, max_rounds, start if progress else None, geometry is not None
        )
    own_notes, is_sound = closing_notes(last.found, obstacle, task.aim.accuracy, bool(geometry))
    moved = [own for own in caught if own.code == "point-moved"]
    notes = list(dict.fromkeys([*last.found.solution.notes, *moved, *own_notes]))
    pass_on(own for own in notes if own not in last.found.solution.fields.given_mesh.notes)
    converged = last.is_met and is_sound
    solution = last.found.solution
    fields = replace(solution.fields, highest_regular=history[-1].governing.von_mises)
    solution = replace(solution, converged=converged, fields=fields, notes=notes)
    return Result(solution, converged, history)


def _run(
    steps: Iterator[Step],
    max_rounds: int,
    start: float | None,
    has_geometry: bool,
) -> tuple[Step, list[Round], str | None]:
    """The last step, the history, and what ended the rounds early."""
    last, history, obstacle = None, [], "max_degree is reached"
    try:
        for index, last in enumerate(steps):
            if index == 0 and has_geometry and start is not None:
                for note in opening_notes(last.found):
                    print(f"note: {note}", file=sys.stderr, flush=True)
            if last.ends_round:
                history.append(last.found.round)
                if start is not None:
                    say(f"round {len(history)}: {summary(last.found)}", start)
                if last.is_met:
                    return last, history, None
                if len(history) == max_rounds:
                    obstacle = f"max_rounds is {max_rounds}"
                    break
    except (KeyboardInterrupt, OutOfTimeError, MemoryError, InputError, SolverError) as error:
        if last is None:
            raise
        obstacle = {
            KeyboardInterrupt: "the run was interrupted",
            OutOfTimeError: "time_limit is reached",
            MemoryError: "the memory is exhausted",
        }.get(
            OutOfTimeError if isinstance(error, OutOfTimeError) else type(error),
            f"the next round failed ({error})",
        )
    assert last is not None
    if not history or history[-1] is not last.found.round:
        history.append(last.found.round)
    return last, history, obstacle


def _points(probes: Mapping[str, ArrayLike], dim: int) -> dict[str, Floats]:
    rows = number_rows(probes.values(), "the probes")
    if any(len(row) != dim for row in rows):
        raise InputError(f"the body is {dim}D, so each probe needs {dim} coordinates")
    return {str(name): np.array(row) for name, row in zip(probes, rows, strict=True)}
