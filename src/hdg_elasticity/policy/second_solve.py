"""Solve a doubtful problem again, by a discretisation that is free of the suspected fault."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import SolverError, TooLargeError
from hdg_elasticity.base.notes import Note, gathering_notes
from hdg_elasticity.local.spaces import MAX_DEGREE
from hdg_elasticity.local.stabilisation import DEFAULT_TAU
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.policy.comparison import difference
from hdg_elasticity.policy.signs import Doubt, doubt_from_signs
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.discretisation import Discretisation
from hdg_elasticity.solving.posed import Posed
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.round_off import ROUND_OFF
from hdg_elasticity.trust.holding import loaded_pins

NOTABLE = 0.04  # a difference, as a share of the largest displacement
_RESIDUAL = 1e-3  # so that the iteration's bound on the error ends it, and not the residual


@dataclass(frozen=True)
class Better:
    method: str
    degrees: Ints
    stiffer: float  # the factor on the default τ

    def serves_for(self, other: "Better") -> bool:
        is_stiff_enough = self.stiffer == other.stiffer or self.stiffer > other.stiffer > 1
        is_alike = self.method == other.method and np.array_equal(self.degrees, other.degrees)
        return is_stiff_enough and is_alike


SolveAgain = Callable[[Better, Solution], DiscreteFields]


class SecondSolver:
    """It keeps its last discretisation for further loads."""

    def __init__(self, posed: Posed, n_loads: int = 1) -> None:
        self._posed, self._n_loads = posed, n_loads
        self._last: tuple[Better, Discretisation] | None = None

    def of(self, other: Problem | None = None) -> SolveAgain:
        return partial(self._solved, other)

    def _solved(self, other: Problem | None, better: Better, start: Solution) -> DiscreteFields:
        with gathering_notes() as notes:
            second = self._discretised(better).solve(other, start=start, residual=_RESIDUAL)
        for own in notes:
            if own.code == ROUND_OFF:
                raise SolverError(own.text)
        return second.fields

    def _discretised(self, better: Better) -> Discretisation:
        if not (self._last and self._last[0].serves_for(better)):
            self._last = None  # to free its memory
            scheme = Scheme(better.method, tau=f"{float(better.stiffer * DEFAULT_TAU)} * E / l")
            discrete = Discretisation(
                self._posed, better.degrees, scheme, progress=False, n_loads=self._n_loads
            )
            self._last = better, discrete
        return self._last[1]


def doubts(solution: Solution, solve_again: SolveAgain, clock: Progress) -> Iterator[Note]:
    fields = solution.fields
    if (doubt := doubt_from_signs(solution)) is None:
        return
    if not doubt.is_thin and any(loaded_pins(fields)):  # they sink further in any better solve
        return
    better = _better_than(fields, doubt)
    try:
        with clock.stage("second solve"):
            second = solve_again(better, solution)
    except (SolverError, TooLargeError, MemoryError):
        finding = "A second solve, to check it, was beyond the memory or double precision. Try"
        locks = doubt.is_thin
    else:
        gap, what = difference(solution, second)
        if gap <= NOTABLE:
            return
        finding = f"The {what} differs by {gap:.0%} from that of a second solve. Use"
        locks = doubt.is_thin and second.measures.squared_u.sum() > fields.measures.squared_u.sum()
    text = f"{_cause(fields, doubt, locks)}. {finding} {_remedy(fields, better)}"
    yield Note("locking" if locks else "too-coarse", text, tuple(fields.worst_corner(doubt.cell)))


def _better_than(fields: DiscreteFields, doubt: Doubt) -> Better:
    """voigt locks in thin walls, and hdg-plus gives way where a load enters a long narrow cell."""
    raised = np.minimum(fields.degrees + 1, MAX_DEGREE)
    if not doubt.is_thin:
        return Better("voigt", raised, max(10, 3 * fields.model.mesh.length / doubt.width))
    if doubt.is_coarse:
        return Better("hdg-plus", raised, 100)
    # A large τ would cost digits here. On straight cells, the other method is enough of a change.
    needs_degree = fields.batches[0].spaces.is_plus or fields.model.mesh.is_curved
    return Better("hdg-plus", raised if needs_degree else np.maximum(fields.degrees, 2), 1)


def _cause(fields: DiscreteFields, doubt: Doubt, locks: bool) -> str:
    measures, where = fields.measures, place(fields.worst_corner(doubt.cell))
    if locks:
        method = fields.batches[0].spaces.method
        return f"{method} is likely to lock in bending, on thin cells such as those at {where}"
    if not doubt.is_coarse:
        return f"the cells near {where} are too coarse or too narrow"
    return (
        f"the error estimate is {measures.relative_estimate:.1%} of the displacement, and "
        f"{measures.relative(measures.squared_estimate)[doubt.cell]:.1%} at {where}"
    )


def _remedy(fields: DiscreteFields, better: Better) -> str:
    settings = f"method: {better.method}, degree: {better.degrees.max()}"
    if better.stiffer == 1:
        return f"{settings}, and the default tau"
    moduli, factor = [law.young for law in fields.model.laws], better.stiffer * DEFAULT_TAU
    tau = f"{factor * moduli[0] / fields.model.mesh.length:.3g}"
    if max(moduli) > min(moduli):  # a number would be one τ for all materials
        tau = f"{factor:.3g}*E/l"
    return f"{settings}, tau: {tau}, and smaller cells there if a note remains"
