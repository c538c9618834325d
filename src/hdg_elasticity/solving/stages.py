"""The stages of the method on all cells: condense once; then, for each load, condense and recover.

Between the last two, `Condensation.solver` or the user's own solves the trace system.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.cell_loads import has_cell_loads
from hdg_elasticity.local.condense import (
    CellFields,
    LocalLoads,
    LocalSolves,
    condensed_load,
    condensed_matrices,
    local_loads,
    local_solves,
    recover,
)
from hdg_elasticity.local.footprint import keeps_local_solves
from hdg_elasticity.local.holding.plan import Holding
from hdg_elasticity.local.pieces import without_padding
from hdg_elasticity.postprocess.measures import CellMeasures, measure
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.postprocess.u_star import PostProcess, post_process
from hdg_elasticity.problem.model import Model
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.runtime.threads import workers
from hdg_elasticity.solving.leftovers import Leftover, Leftovers
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.trace.cell_matrices import CellMatrices
from hdg_elasticity.trace.numbering import number_trace
from hdg_elasticity.trace.system import TraceLoad, TraceSystem, constrained

_OfBatch = tuple[LocalLoads, Floats] | None  # with the forces (c, m, t d) on the trace


@dataclass(frozen=True)
class Loading:
    """One problem's loads and prescribed values, condensed onto the trace."""

    model: Model
    holding: Holding
    local: list[LocalLoads | None]  # by batch
    on_trace: TraceLoad

    @property
    def body_force(self) -> Floats:
        """(d,): its resultant"""
        return sum((own.resultant for own in self.local if own), np.zeros(self.model.mesh.dim))


class Condensation:
    """The trace system, and what the local problems need again for each load.

    Local solves that would fill too much memory are dropped, and done again when needed. So the
    loads of the first model are condensed in the same pass, as `first`.
    """

    def __init__(
        self,
        model: Model,
        batches: list[Batch],
        holding: Holding,
        clock: Progress,
        is_reused: bool,
        leftovers: Leftovers | None = None,
    ) -> None:
        numbering = number_trace(model.mesh, batches, model.is_fixed)
        keeps = keeps_local_solves(batches, is_reused)
        self.batches, self._keeps_post_process = batches, keeps & is_reused
        self._local: dict[int, LocalSolves] = {}
        self._after: dict[int, PostProcess] = {}

        def condensed(batch: Batch) -> Leftover:
            local = local_solves(batch)
            pieces = without_padding(batch, condensed_matrices(batch, local), local.integrals)
            return Leftover(batch, [constrained(own, numbering, holding) for own in pieces], local)

        def work(index: int) -> tuple[list[CellMatrices], _OfBatch]:
            clock.update(f"local problems: {index / len(batches):.0%}")
            batch = batches[index]
            old = leftovers.take(batch, numbering) if leftovers else None
            _, cells, local = old or condensed(batch)
            if keeps[index] and local:
                self._local[index] = local.for_loads(batch)
            if not has_cell_loads(model):
                return cells, None
            return cells, _of_batch(batch, local or local_solves(batch), model)

        with self._local_problems(), workers() as pool:
            results = pool.map(work, range(len(batches)))
        self._pieces = [parts for parts, _ in results]
        cells = [part for parts in self._pieces for part in parts]
        self.system = TraceSystem(model.mesh, numbering, cells)
        self.first = self._gathered(model, holding, [loads for _, loads in results])

    def leftovers(self) -> Leftovers:
        kept = map(self._local.get, range(len(self.batches)))
        return Leftovers(self.system.mesh, list(map(Leftover, self.batches, self._pieces, kept)))

    def loading(self, model: Model, holding: Holding, clock: Progress) -> Loading:
        def work(index: int) -> _OfBatch:
            clock.update(f"loads: {index / len(self.batches):.0%}")
            return _of_batch(self.batches[index], self.local_solves(index), model)

        if not has_cell_loads(model):
            return self._gathered(model, holding, [None] * len(self.batches))
        with workers() as pool:
            return self._gathered(model, holding, pool.map(work, range(len(self.batches))))

    def local_solves(self, index: int) -> LocalSolves:
        return self._local.get(index) or local_solves(self.batches[index])

    def recovered(
        self, loading: Loading, trace: Floats, scheme: Scheme, clock: Progress
    ) -> tuple[list[SolvedBatch], CellMeasures]:
        """u, L and u* from the whole trace."""
        mesh = self.system.mesh
        measures = np.empty((5, mesh.n_cells))

        def work(index: int) -> SolvedBatch:
            clock.update(f"post-process: {index / len(self.batches):.0%}")
            batch, local = self.batches[index], self.local_solves(index)
            points = batch.shapes.inside(2 * batch.spaces.degree + 2)
            own, loads = self.system.numbering.padded_trace(batch, trace), loading.local[index]
            solved = SolvedBatch(batch, _recovered(batch, local, loads, own))
            if scheme.has_u_star:
                post = self._after.get(index) or post_process(batch, points)
                if self._keeps_post_process[index]:
                    self._after[index] = post
                solved = replace(solved, post=post.applied(batch, solved.fields))
            measures[:, batch.cells] = measure(solved, points, scheme.postprocess, mesh.length)
            return solved

        with self._local_problems(), workers() as pool:
            return pool.map(work, range(len(self.batches))), CellMeasures(*measures)

    def _gathered(self, model: Model, holding: Holding, loads: list[_OfBatch]) -> Loading:
        forces = np.zeros(self.system.numbering.total)
        for batch, own in zip(self.batches, loads, strict=True):
            if own:
                self.system.numbering.add_padded(batch, own[1], forces)
        local = [own[0] if own else None for own in loads]
        return Loading(model, holding, local, self.system.load(forces, holding))

    @contextmanager
    def _local_problems(self) -> Iterator[None]:
        try:
            yield
        except np.linalg.LinAlgError as error:
            advice, first = "check τ and E", self.batches[0]
            if first.spaces.is_plus and not all(own.shapes.is_affine for own in self.batches):
                advice += ". On thin curved cells hdg-plus needs a low degree: else use voigt"
            raise SolverError(f"a local problem is singular ({error}): {advice}") from error


def _recovered(
    batch: Batch, local: LocalSolves, loads: LocalLoads | None, trace: Floats
) -> CellFields:
    """Where a stiff part rides on a soft one, the round-off of its motion would drown L.

    So each cell's rigid motion is taken out of its trace, and then added to u alone.
    """
    motions = batch.rigid_motions
    amounts, (c, m, _) = trace @ motions.mT, trace.shape
    strained = recover(batch, local, loads, trace - amounts @ motions)
    if m < motions.shape[1]:
        u = recover(batch, local, None, amounts @ motions).u
    else:
        u = amounts @ recover(batch, local, None, motions).u.reshape(*motions.shape[:2], -1)
    u = strained.u + u.reshape(strained.u.shape)
    return replace(strained, u=u, trace=trace.reshape(c, m, -1, batch.dim).mT.copy())


def _of_batch(batch: Batch, local: LocalSolves, model: Model) -> _OfBatch:
    loads = local_loads(batch, local, model)
    return loads, condensed_load(batch, local, loads)
