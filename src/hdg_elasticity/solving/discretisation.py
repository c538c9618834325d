"""The discrete problem as an object: condensed once, then solved for any loads (docs/python.md)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import keeping_notes, pass_on
from hdg_elasticity.base.values import choice, whole_number
from hdg_elasticity.local.boundary_data import bed_data
from hdg_elasticity.local.degrees import checked_degrees
from hdg_elasticity.local.footprint import batches_bytes, require_room
from hdg_elasticity.local.holding.plan import Holding, hold
from hdg_elasticity.local.stabilisation import Tau
from hdg_elasticity.mesh.checking.fidelity import note_coarse_geometry
from hdg_elasticity.postprocess.placement import placed
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.cells import Cell, homes_of_cells
from hdg_elasticity.solving.couplings import Couplings
from hdg_elasticity.solving.leftovers import Leftovers
from hdg_elasticity.solving.posed import Posed, is_same_mesh, of_curved_cells, pose
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.solving.stages import Condensation, Loading
from hdg_elasticity.trace.numbering import Trace
from hdg_elasticity.trace.solver_choice import (
    LARGEST_ERROR,
    SOLVERS,
    TraceSolution,
    TraceSolver,
    accuracy_for,
)
from hdg_elasticity.trace.system import TraceLoad
from hdg_elasticity.trust.bores import forces_across_bores, pulling_pins
from hdg_elasticity.trust.digits import lost_digits
from hdg_elasticity.trust.holding import loaded_pins, rough_balance

if TYPE_CHECKING:
    from scipy import sparse


def discretise(
    problem: Problem,
    degree: ArrayLike = 2,
    *,
    tau: Tau = None,
    method: str = "voigt",
    space: str = "nodal",
    postprocess: str = "trace",
    solver: str = "auto",
    progress: bool = True,
) -> "Discretisation":
    """Condense the problem onto its trace. The arguments are those of `solve`."""
    scheme = Scheme(method, space, tau, postprocess)
    degrees = checked_degrees(degree, problem.mesh.n_cells, scheme.method)
    return Discretisation(pose(problem, degrees), degrees, scheme, solver, progress)


@dataclass(frozen=True)
class Operator:
    """The matrix for one way of holding the body, with its factor or preconditioner."""

    condensation: Condensation
    solver: TraceSolver
    couplings: Couplings | None

    def settled(self, loading: Loading, clock: Progress) -> Loading:
        return self.couplings.settled(loading, self.solver, clock) if self.couplings else loading

    def holding_after(self, loading: Loading, trace: Trace) -> Holding:
        """With what only the trace can tell."""
        model, holding = loading.model, loading.holding
        of_beds = bed_data(model, self.condensation.batches, trace.on)
        holding = replace(holding, boundary=[*holding.boundary, *of_beds])
        return self.couplings.with_gaps(model, holding, trace.values) if self.couplings else holding


class Discretisation:
    """K x = f, for the unknowns x of the trace û. It judges nothing, and never solves twice.

    Where a method takes `other`, that is a Problem which differs only in its loads and prescribed
    values.
    """

    def __init__(
        self,
        posed: Posed,
        degrees: Ints,
        scheme: Scheme,
        solver: str = "auto",
        progress: bool | Progress = True,
        n_loads: int | None = None,
        leftovers: Leftovers | None = None,
    ) -> None:
        """progress: a `Progress` sums the seconds of all solves, and ends them at its deadline.

        n_loads: how many will be solved, if known. "auto" weighs it, and one needs less memory.
        leftovers: of this problem and scheme at other degrees. They are used up.
        """
        self.posed, self.degrees, self.scheme, self.progress = posed, degrees, scheme, progress
        self._solver, self._n_loads = choice(solver, "solver", SOLVERS), n_loads
        self._seconds: dict[str, float] = {}
        self._operators: dict[object, Operator] = {}
        clock, model = self._clock(), posed.model
        with keeping_notes() as notes, clock.stage("geometry"):
            self._batches = scheme.batches(
                model, degrees, leftovers.sources(degrees) if leftovers else 0
            )
            require_room(batches_bytes(self._batches), model.mesh.n_cells, int(degrees.max()))
            pass_on(lost_digits(model, self._batches))
            note_coarse_geometry(model.mesh, int(of_curved_cells(degrees, posed.given_mesh).max()))
        self.notes = (*posed.notes, *notes)
        self._own = self._condensed(model, clock, leftovers)

    @property
    def trace_dofs(self) -> int:
        return self._own[0].condensation.system.numbering.n_free

    def matrix(self, other: Problem | None = None) -> "sparse.csr_array":
        """K: minus the paper's K̂, and so symmetric positive definite."""
        return self.loaded(other)[0].condensation.system.assembled()

    def right_side(self, other: Problem | None = None) -> Floats:
        """f"""
        return self.loaded(other)[1].on_trace.right_side[: self.trace_dofs].copy()

    def cell(self, index: int) -> Cell:
        """With its bases and local matrices."""
        condensation = self._own[0].condensation
        batch, own, member = self._homes[whole_number(index, "index", 0, len(self._homes) - 1)]
        alone = condensation.batches[batch].select(own[None], (own[None, None], member[None, None]))
        return Cell(alone, condensation.system.numbering)

    def solve(
        self,
        other: Problem | None = None,
        *,
        start: Solution | None = None,
        error: float = LARGEST_ERROR,
        residual: float | None = None,
    ) -> Solution:
        """By our solver. The keywords are for an iteration, which runs until both bounds hold.

        start: an earlier solution on this mesh, at any degrees.
        error: of the displacement and the stress, over their largest values; 0 for all digits.
        residual: over that of a start from zero. By default it is below the discretisation error.
        """
        clock = self._clock()
        operator, loading = self.loaded(other, clock)
        system, guess = operator.condensation.system, None
        accuracy = accuracy_for(system, int(self.degrees.max()), error, residual)
        accuracy = replace(accuracy, is_estimated=self.scheme.is_for_rounds)
        if start is not None:
            if not isinstance(start, Solution) or not is_same_mesh(
                start.fields.given_mesh, self.posed.given_mesh
            ):
                raise InputError("start must be a Solution on the same mesh")
            guess = start.trace.in_numbering(system.numbering)
        with clock.stage("trace solve"):
            result = operator.solver.solve(loading.on_trace, accuracy, clock, guess)
        return self.recovered(operator, loading, result, clock)

    def solve_for(
        self, right_side: ArrayLike, *, error: float = LARGEST_ERROR, residual: float | None = None
    ) -> Floats:
        """K⁻¹ times any vector, as for a dual solution. What a support holds comes back as 0."""
        operator, clock = self._own[0], self._clock()
        system = operator.condensation.system
        forces = system.free_part(self._padded(right_side, "the right side"))
        accuracy = accuracy_for(system, int(self.degrees.max()), error, residual)
        with clock.stage("trace solve"):
            result = operator.solver.solve(TraceLoad(forces, 0 * forces), accuracy, clock)
        return result.free[: self.trace_dofs]

    def solution(self, x: ArrayLike, other: Problem | None = None) -> Solution:
        """From your own solution of K x = f, which is taken on trust."""
        clock = self._clock()
        operator, loading = self.loaded(other, clock)
        free = operator.condensation.system.free_part(self._padded(x, "x"))
        return self.recovered(operator, loading, TraceSolution(free, "given"), clock)

    def loaded(
        self, other: Problem | None, clock: Progress | None = None
    ) -> tuple[Operator, Loading]:
        """The first half of `solve`, for code that works on the trace between the two."""
        if other is None:
            return self._own
        clock = clock or self._clock()
        with clock.stage("geometry"):
            model = self.posed.with_loads_of(other)
        return self._condensed(model, clock)

    def recovered(
        self, operator: Operator, loading: Loading, result: TraceSolution, clock: Progress
    ) -> Solution:
        """The second half."""
        condensation, model, option = operator.condensation, loading.model, self.scheme.postprocess
        trace = Trace(condensation.system.numbering, loading.on_trace.prescribed + result.free)
        with clock.stage("post-process"):
            solved, measures = condensation.recovered(loading, trace.values, self.scheme, clock)
            mesh, holding = self.posed.given_mesh, operator.holding_after(loading, trace)
            fields = placed(DiscreteFields(model, mesh, solved, option, measures, holding))
        notes = [*result.notes, *loaded_pins(fields), *rough_balance(fields)]
        notes += [*forces_across_bores(model), *pulling_pins(model)]
        pass_on(notes)
        self._seconds = {}
        return Solution(
            self.trace_dofs,
            result.solver,
            result.iterations,
            {name: moments[0] for name, moments in fields.load_totals().items()},
            model.thickness * loading.body_force,
            clock.seconds,
            fields,
            trace,
            linear_error=result.error,
            notes=[*self.notes, *notes],
        )

    def _condensed(
        self, model: Model, clock: Progress, leftovers: Leftovers | None = None
    ) -> tuple[Operator, Loading]:
        """Pins may be idle under one load and not under another, and each way has its matrix."""
        with clock.stage("local problems"):
            model, batches, holding = hold(model, self._batches)
            if operator := self._operators.get(holding.way):
                loading = operator.condensation.loading(model, holding, clock)
            else:
                is_reused = self._n_loads != 1
                condensation = Condensation(model, batches, holding, clock, is_reused, leftovers)
                operator = self._operators[holding.way] = self._operator(condensation)
                loading = condensation.first
        return operator, operator.settled(loading, clock)

    def _operator(self, condensation: Condensation) -> Operator:
        model = condensation.first.model
        is_coupled = model.mean_supports or model.rigid_boundaries
        couplings = Couplings(condensation) if is_coupled else None
        n_loads = (self._n_loads or 1) + (couplings.n_responses if couplings else 0)
        solver = TraceSolver(condensation.system, self._solver, n_loads)
        return Operator(condensation, solver, couplings)

    @cached_property
    def _homes(self) -> Ints:
        return homes_of_cells(self._batches)

    def _clock(self) -> Progress:
        if isinstance(self.progress, Progress):
            return self.progress
        return Progress(self.progress, seconds=self._seconds)

    def _padded(self, vector: ArrayLike, name: str) -> Floats:
        """With zeros for the faces that have no unknowns."""
        values, n = np.asarray(vector), self.trace_dofs
        if values.shape not in ((n,), (n, 1)) or values.dtype.kind not in "fiu":
            raise InputError(
                f"{name} must be {n} real numbers, one for each unknown of the trace, "
                f"not an array of {values.dtype} with the shape {values.shape}"
            )
        if not np.isfinite(values).all():
            raise InputError(f"{name} has entries that are not finite")
        total = self._own[0].condensation.system.numbering.total
        return np.pad(values.ravel().astype(float), (0, total - n))
