"""Mean supports and rigid faces, as more right sides on the one trace matrix.

To the trace system, a mean support is a linear traction and a rigid face a prescribed motion. Their
amounts are found first, and the solve that follows is an ordinary one.

This is the force method. Statics gives the forces of the mean supports, up to *redundants*: sets of
them that balance each other. Each redundant, and each mode of a rigid face, has a response that no
load enters. By reciprocity, a load's work on those responses gives the amounts.
"""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.local.boundary_data import BoundaryData, data_of
from hdg_elasticity.local.holding.plan import Holding
from hdg_elasticity.problem.boundaries import Boundary
from hdg_elasticity.problem.holding.pins import PARALLEL
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one, work
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.stages import Condensation, Loading
from hdg_elasticity.trace.iterative.iteration import Accuracy
from hdg_elasticity.trace.rigid_motions import free_rigid_motions, without
from hdg_elasticity.trace.solver_choice import TraceSolver
from hdg_elasticity.trace.system import TraceLoad, TraceSystem

# No estimate covers the error of the amounts, so it must lie far below that of any solve.
_OF_RESPONSES = Accuracy(error=1e-6, residual=1e-10)


class Couplings:
    """With m held means, r redundants and n modes. Traces and their forces are rows."""

    def __init__(self, condensation: Condensation) -> None:
        self._batches, self._system = condensation.batches, condensation.system
        model, holding = condensation.first.model, condensation.first.holding
        d, size = model.mesh.dim, self._system.numbering.total
        units = [
            data_of(model, self._batches, replace(support, total=means.total(unit)))
            for support, means in model.mean_supports
            for unit in np.eye(len(means.held))
        ]
        self._means = np.reshape([self._on_trace(own).whole for own in units], (-1, size))
        moments = [sum(data.moments.sum(axis=0) for data in own) for own in units]
        self._moments = np.reshape(moments, (-1, 1 + d, d))
        self._cells = np.array([model.mesh.faces.cells[own[0].faces[0], 0] for own in units])
        self._statics, self._redundants = self._by_statics(holding)
        self._modes = [face.modes for face in holding.rigid]
        self._lifts = [
            self._on_trace(data_of(model, self._batches, _moving(face.boundary, mode)))
            for face in holding.rigid
            for mode in face.modes
        ]
        self._require_independent([own[0].boundary.name for own in units])
        self._responses: tuple[Floats, Floats] | None = None

    @property
    def n_responses(self) -> int:
        return len(self._lifts) + len(self._redundants)

    def settled(self, loading: Loading, solver: TraceSolver, clock: Progress) -> Loading:
        """With the forces of the mean supports, and the motions of the rigid faces."""
        forces, motions = np.zeros(len(self._means)), [own.motion for own in loading.holding.rigid]
        for anchored, inverse in zip(loading.holding.anchored, self._statics, strict=True):
            forces -= work(anchored.imbalance.total - anchored.imbalance.left_over, inverse)
        if self.n_responses:
            responses, matrix = self._responses = self._responses or self._solved(solver, clock)
            load, n = self._with(loading, forces, motions).on_trace, len(self._lifts)
            gaps = _wanted(loading.model) - self._means @ load.prescribed
            right_side = responses @ load.whole - np.append(np.zeros(n), self._redundants @ gaps)
            scales = np.abs(matrix).max(axis=1) ** -0.5  # stiffnesses beside flexibilities
            amounts = scales * np.linalg.solve(
                matrix * np.outer(scales, scales), scales * right_side
            )
            forces += amounts[n:] @ self._redundants
            for index, modes in enumerate(self._modes):
                own, amounts = np.split(amounts, [len(modes)])
                motions[index] = motions[index] + np.tensordot(own, modes, 1)
        return self._with(loading, forces, motions)

    def with_gaps(self, model: Model, holding: Holding, trace: Floats) -> Holding:
        """For `placed`: how far the anchors have left each mean from its value."""
        gaps, anchored = _wanted(model) - self._means @ trace, []
        for own in holding.anchored:
            rows = np.isin(self._cells, own.part.cells)
            found = work(self._moments[rows], own.motions), gaps[rows]
            anchored.append(replace(own, mean_gaps=found) if rows.any() else own)
        return replace(holding, anchored=anchored)

    def _by_statics(self, holding: Holding) -> tuple[list[Floats], Floats]:
        """For each anchored part, fields (m, 1 + d, d) on which a load's work gives forces that
        equal it; and the redundants (r, m)."""
        inverses, redundants = [], np.eye(len(self._means))
        is_redundant = np.ones(len(redundants), dtype=bool)
        for own in holding.anchored:
            rows = np.flatnonzero(np.isin(self._cells, own.part.cells))
            rank = (len(own.motions) - len(own.part.free.motions)) * bool(len(rows))
            mix, sizes, directions = np.linalg.svd(work(self._moments[rows], own.motions))
            inverses.append(np.zeros_like(self._moments))
            inverse = mix[:, :rank] / sizes[:rank] @ directions[:rank]
            inverses[-1][rows] = np.tensordot(inverse, own.motions, 1)
            redundants[np.ix_(rows, rows)], is_redundant[rows[:rank]] = mix.T, False
        return inverses, redundants[is_redundant]

    def _require_independent(self, names: list[str]) -> None:
        """A redundant that strains nothing could have any size."""
        if not len(self._redundants):
            return
        forces, sizes = self._redundants @ self._means, np.linalg.norm(self._means, axis=1)
        felt = np.array([self._system.free_part(own) for own in forces])
        if self._lifts:
            modes = np.linalg.qr(np.column_stack([lift.prescribed for lift in self._lifts])).Q
            felt = np.hstack([felt, forces @ modes])
        white = np.linalg.inv(np.linalg.qr((self._redundants * sizes).T, mode="r"))
        values, vectors = np.linalg.eigh(white.T @ (felt @ felt.T) @ white)
        if values[0] < PARALLEL**2:
            shares = np.abs(white @ vectors[:, 0] @ self._redundants) * sizes
            twice = sorted({f"'{names[i]}'" for i in np.flatnonzero(shares > 0.1 * shares.max())})
            raise InputError(
                f"the supports hold one motion twice: a mean of {' and '.join(twice)} is held "
                "already by another condition on those faces. Make that component null"
            )

    def _solved(self, solver: TraceSolver, clock: Progress) -> tuple[Floats, Floats]:
        """The responses, of the modes and then of the redundants, and the matrix of the amounts."""
        forces, n = self._redundants @ self._means, len(self._lifts)
        loads = [*self._lifts, *(TraceLoad(self._system.free_part(f), 0 * f) for f in forces)]
        with clock.stage("trace solve"):
            responses = np.array(
                [own.prescribed + solver.solve(own, _OF_RESPONSES, clock).free for own in loads]
            )
        works = responses @ forces.T  # (n + r, r)
        stiffness = _energies(self._system, responses[:n])
        return responses, np.block([[stiffness, -works[:n]], [-works[:n].T, -works[n:]]])

    def _with(self, loading: Loading, forces: Floats, motions: list[Floats]) -> Loading:
        model, holding, changed = loading.model, loading.holding, {}
        for support, means in model.mean_supports:
            own, forces = np.split(forces, [len(means.held)])
            changed[id(support)] = replace(support, total=means.total(own))
        rigid = []
        for face, motion in zip(holding.rigid, motions, strict=True):
            changed[id(face.boundary)] = _moving(face.boundary, motion)
            rigid.append(replace(face, motion=motion))
        model = replace(model, boundaries=tuple(changed.get(id(b), b) for b in model.boundaries))
        data = [part for own in changed.values() for part in data_of(model, self._batches, own)]
        kept = [own for own in holding.boundary if id(own.boundary) not in changed]
        holding = replace(holding, boundary=kept + data, rigid=rigid)
        return Loading(model, holding, loading.local, loading.on_trace + self._on_trace(data))

    def _on_trace(self, data: list[BoundaryData]) -> TraceLoad:
        return self._system.load(np.zeros(self._system.numbering.total), Holding(data))


def _wanted(model: Model) -> Floats:
    return np.array([value for _, means in model.mean_supports for value in means.values])


def _moving(rigid: Boundary, motion: Floats) -> Boundary:
    field = replace(rigid.field, function=lambda *x: (with_one(np.column_stack(x)) @ motion).T)
    return replace(rigid, field=field)


def _energies(system: TraceSystem, traces: Floats) -> Floats:
    """(n, n): ûᵀ K̂ û, two by two, without the round-off of each cell's rigid motion.

    Its error is the square of that of the traces, unlike that of the forces on a rigid face.
    """
    products = np.zeros((len(traces), len(traces)))
    for cells in system.cells if len(traces) else ():
        rows = traces.reshape(len(traces), -1, system.numbering.width)[:, cells.rows]
        whole = rows.reshape(*rows.shape[:3], -1)  # (n, c, m, t d)
        strained = without(free_rigid_motions(cells), whole)
        for index, (own, part) in enumerate(zip(whole, strained, strict=True)):
            forces = cells.forces_of(part) - cells.of_springs(part)
            products[index] += np.tensordot(strained, forces, 3)
            products[index] += np.tensordot(whole, cells.of_springs(own), 3)
    return products
