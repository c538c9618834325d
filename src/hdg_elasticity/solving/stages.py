"""One solve at given degrees: local problems, the trace system, and the post-process."""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.boundary_data import BoundaryData, boundary_data
from hdg_elasticity.local.condense import LocalSolves, condense, local_solves, recover
from hdg_elasticity.local.footprint import keeps_local_solves
from hdg_elasticity.local.holding.plan import Holding, hold
from hdg_elasticity.local.pieces import without_padding
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.postprocess.measures import CellMeasures, measure
from hdg_elasticity.postprocess.placement import placed
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.postprocess.u_star import postprocess as make_u_star
from hdg_elasticity.problem.model import Model
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.runtime.threads import workers
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.numbering import Numbering, number_trace
from hdg_elasticity.trace.rigid_motions import rigid_motions, without
from hdg_elasticity.trace.solver_choice import accuracy_for, solve_trace
from hdg_elasticity.trace.system import Constrained, SystemBuilder, TraceSystem, exactly_held


def solve_batches(
    model: Model,
    given_mesh: Mesh,
    batches: list[Batch],
    postprocess: str,
    solver: str,
    clock: Progress,
    accuracy: float = 1.0,
) -> Solution:
    """An iteration stops well below the discretisation error, and within `accuracy`."""
    try:
        with clock.stage("local problems"):
            model, batches, holding = hold(model, batches)
            system, local, _ = condense_all(model, batches, clock, holding)
        with clock.stage("trace solve"):
            degree = max(batch.spaces.degree for batch in batches)
            result = solve_trace(system, solver, clock, accuracy_for(system, degree, accuracy))
        numbering = system.numbering
        trace = exactly_held(result.trace, numbering, holding)
        del system  # the largest arrays of an unstructured mesh
        with clock.stage("post-process"):
            solved, measures, body_force = _recover_all(
                model, batches, local, numbering, trace, postprocess, clock
            )
            fields = placed(
                DiscreteFields(model, given_mesh, solved, postprocess, measures, holding)
            )
    except np.linalg.LinAlgError as error:
        advice = "check τ and E"
        if batches[0].spaces.is_plus and model.mesh.is_curved:
            advice += ". On thin curved cells hdg-plus needs a low degree: else use voigt"
        raise SolverError(f"a local problem is singular ({error}): {advice}") from error

    loads = {b.name: np.zeros(model.mesh.dim) for b in model.boundaries if not b.is_support}
    for data in fields.face_loads:
        loads[data.boundary.name] += model.thickness * data.moments[:, 0].sum(axis=0)
    return Solution(
        numbering.n_free,
        result.solver,
        result.iterations,
        loads,
        model.thickness * body_force,
        clock.seconds,
        fields,
        _solver_error=result.error,
        _solver_note=result.note,
    )


def condense_all(
    model: Model, batches: list[Batch], clock: Progress, holding: Holding | None = None
) -> tuple[TraceSystem, list[LocalSolves | None], list[BoundaryData]]:
    """Local solves that would fill too much memory are dropped, and done again later."""
    holding = holding or Holding(boundary_data(model, batches))
    builder = SystemBuilder(model.mesh, number_trace(model.mesh, batches, model.is_fixed), holding)
    keeps = keeps_local_solves(batches)

    def work(index: int) -> tuple[list[Constrained], LocalSolves | None]:
        clock.update(f"local problems: {index / len(batches):.0%}")
        matrices, load, local = condense(batches[index], model)
        pieces = without_padding(batches[index], matrices, load, local.integrals)
        return [builder.constrained(piece) for piece in pieces], local if keeps else None

    with workers() as pool:
        results = pool.map(work, range(len(batches)))
    system = builder.system([part for parts, _ in results for part in parts])
    return system, [local for _, local in results], holding.boundary


def _recover_all(
    model: Model,
    batches: list[Batch],
    kept: list[LocalSolves | None],
    numbering: Numbering,
    trace: Floats,
    postprocess: str,
    clock: Progress,
) -> tuple[list[SolvedBatch], CellMeasures, Floats]:
    """Also the resultant of the body force."""
    measures = np.empty((5, model.mesh.n_cells))
    body_forces = np.empty((len(batches), model.mesh.dim))

    def work(index: int) -> SolvedBatch:
        clock.update(f"post-process: {index / len(batches):.0%}")
        batch = batches[index]
        local = kept[index] or local_solves(batch, model)
        own = numbering.padded_trace(batch, trace)
        # Where a stiff part rides on a soft one, the round-off of its motion would drown L.
        strained = recover(batch, local, without(rigid_motions(batch), own))
        fields = replace(recover(batch, local, own), L=strained.L)
        points = batch.shapes.inside(2 * batch.spaces.degree + 2)
        solved = SolvedBatch(batch, fields, make_u_star(batch, points, fields, local.integrals))
        measures[:, batch.cells] = measure(solved, points, postprocess, model.mesh.length)
        body_forces[index] = local.body_force
        return solved

    with workers() as pool:
        solved = pool.map(work, range(len(batches)))
    return solved, CellMeasures(*measures), body_forces.sum(axis=0)
