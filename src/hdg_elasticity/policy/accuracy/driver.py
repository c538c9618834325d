"""Run the rounds until the accuracy is met, or something ends them."""

import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from time import monotonic
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError, SolverError
from hdg_elasticity.base.notes import Note, gathering_notes, pass_on
from hdg_elasticity.base.values import choice, number_rows, positive_number, whole_number
from hdg_elasticity.cad.geometry import TIME_LIMIT, Geometry
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy import settings
from hdg_elasticity.policy.accuracy.findings import Round
from hdg_elasticity.policy.accuracy.loop import Step, steps
from hdg_elasticity.policy.accuracy.meshes import Meshes
from hdg_elasticity.policy.accuracy.notes import closing_notes, opening_notes, summary
from hdg_elasticity.policy.accuracy.result import Result, worst_of
from hdg_elasticity.policy.accuracy.rounds import Task
from hdg_elasticity.policy.accuracy.solves import Cases
from hdg_elasticity.policy.accuracy.values.assessment import Assessment
from hdg_elasticity.policy.accuracy.values.probes import Point, reaction_errors
from hdg_elasticity.postprocess.deferred import post_processed
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import OutOfTimeError, doing, heartbeat, say
from hdg_elasticity.solving.scheme import Scheme

MAX_ROUNDS = 12
_TAU = "120 * E / l"  # hdg-plus does not lock, and a small τ makes narrow supports too soft
_OBSTACLES = {
    KeyboardInterrupt: "the run was interrupted",
    OutOfTimeError: "time_limit is reached",
    MemoryError: "the memory is exhausted",
}


def solve_to_accuracy(
    problem: Problem | Cases | Callable[[Mesh], Problem | Cases],
    accuracy: float = 0.01,
    *,
    geometry: Geometry | None = None,
    probes: Mapping[str, Any] | None = None,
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
        a Problem, on whose mesh only the degree is raised. For load cases, give in place of the
        Problem a dict of them by name, which differ only in their loads.
    probes: points by name; or for one {"at": point, "quantities": ["displacement"]}.
    time_limit, max_rounds: past these, as on Ctrl-C, the last result is given as not converged.
    clearance: from singular places, at which the stress counts; by default volume over surface.
    """
    start = monotonic()
    own_tau = _TAU if tau is None and method == "hdg-plus" else tau
    clearance = None if clearance is None else positive_number(clearance, "clearance")
    scheme = Scheme(method, space, own_tau, postprocess, is_for_rounds=True)
    task = Task(settings.checked_accuracy(accuracy), clearance, scheme, solver)
    deadline = start + positive_number(time_limit, "time_limit")
    max_rounds = whole_number(max_rounds, "max_rounds", 1, 100)
    if callable(problem) != (geometry is not None):
        raise InputError("give a Problem, or a geometry with a function from a Mesh to a Problem")
    if geometry is not None and callable(problem):
        limits = settings.degrees_on_geometry(geometry.dim, task.accuracy, degree, max_degree)
        with heartbeat(progress):
            mesh, sizes = settings.first_mesh(geometry, mesh_size)
        part = Meshes(geometry, sizes, lambda mesh: _cases(problem(mesh)), mesh_size)
        with gathering_notes():
            cases = part.pose(mesh)
    else:
        part, cases = None, _cases(problem)
        mesh = next(iter(cases.values())).mesh
        limits = settings.degrees_on_mesh(mesh, degree, max_degree)

    points = {str(name): _point(given, mesh.dim) for name, given in (probes or {}).items()}
    rounds = steps(task, cases, points, limits, part, deadline)
    with gathering_notes() as caught, heartbeat(progress, start):
        last, history, obstacle = _run(rounds, max_rounds, start if progress else None, bool(part))
        doing("post-process")
        fields = post_processed([found.solution.fields for found in last.found.values()])
    for found, own in zip(last.found.values(), fields, strict=True):
        found.solution = replace(found.solution, fields=own)
    moved = [own for own in caught if own.code == "point-moved"]
    results = {
        name: _result(found, name, [own[name] for own in history], obstacle, moved, bool(part))
        for name, found in last.found.items()
    }
    result = results.get("") or Result.of_cases(results, history)
    pass_on(own for own in result.notes if own not in result.mesh.notes)
    return result


def _run(
    rounds: Iterator[Step], max_rounds: int, start: float | None, has_geometry: bool
) -> tuple[Step, list[dict[str, Round]], str | None]:
    """The last step, the history, and what ended the rounds early."""
    last, history, obstacle = None, [], "max_degree is reached"
    try:
        for last in rounds:
            history.append({name: found.round for name, found in last.found.items()})
            if start is not None:
                for note in opening_notes(last.found) if has_geometry and len(history) == 1 else ():
                    print(f"note: {note}", file=sys.stderr, flush=True)
                say(f"round {len(history)}: {summary(last.found, worst_of(history[-1]))}", start)
            if last.is_met:
                return last, history, None
            if len(history) == max_rounds:
                obstacle = f"max_rounds is {max_rounds}"
                break
    except (KeyboardInterrupt, OutOfTimeError, MemoryError, InputError, SolverError) as error:
        if last is None:
            raise
        known = (words for kind, words in _OBSTACLES.items() if isinstance(error, kind))
        obstacle = next(known, f"the next round failed ({error})")
    assert last is not None
    return last, history, obstacle


def _result(
    found: Assessment,
    name: str,
    history: list[Round],
    obstacle: str | None,
    moved: list[Note],
    has_geometry: bool,
) -> Result:
    own_notes, is_sound = closing_notes(found, name, obstacle, has_geometry)
    solution, converged = found.solution, is_sound and obstacle is None
    # The bars hold the error of the geometry, or a note says that they do not.
    notes = [own for own in solution.notes if own.code != "coarse-geometry"]
    fields = replace(solution.fields, highest_regular=history[-1].governing.von_mises)
    notes = list(dict.fromkeys([*notes, *moved, *own_notes]))
    solution = replace(solution, converged=converged, fields=fields, notes=notes)
    return Result(solution, converged, history, found.max_principal, reaction_errors(found.bars))


def _cases(given: object) -> Cases:
    if isinstance(given, Problem):
        return {"": given}
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"give a Problem, or load cases as a dict of them, not {given!r:.80}")
    for name, problem in given.items():
        if not isinstance(problem, Problem) or not str(name):
            raise InputError(f"the load case '{name}' must be a Problem, and have a name")
    return {str(name): problem for name, problem in given.items()}


def _point(given: Any, dim: int) -> Point:
    kinds = ["displacement", "von_mises", "stress", "principal_stresses"]
    if isinstance(given, Mapping):
        given, wanted = given.get("at"), given.get("quantities", kinds)
        kinds = [choice(own, "a probe's quantity", kinds) for own in np.ravel(wanted).tolist()]
    (at,) = number_rows([given], "the probes")
    if len(at) != dim:
        raise InputError(f"the body is {dim}D, so each probe needs {dim} coordinates")
    return Point(np.array(at), bool({*kinds} - {"displacement"}), "displacement" in kinds)
