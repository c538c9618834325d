"""What a solve returns."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.notes import Note
from hdg_elasticity.base.values import whole_number
from hdg_elasticity.output.skin import sample_skin
from hdg_elasticity.postprocess.peak import Maximum, largest_displacement, largest_von_mises
from hdg_elasticity.postprocess.reactions import reactions, rigid_motions
from hdg_elasticity.postprocess.sampling import DiscreteFields, Samples
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.statics import torque
from hdg_elasticity.solving.cells import SolvedCell, homes_of_cells
from hdg_elasticity.trace.numbering import Trace
from hdg_elasticity.trace.round_off import NO_ERROR, LinearError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Locating points, writing and plotting import their libraries on first use: each would
# otherwise add a good part of a second to every run.


@dataclass(frozen=True, eq=False)
class Solution:
    """Fields are evaluated at points (..., dim); on a face or vertex its cells are averaged."""

    trace_dofs: int
    solver: str  # "direct", "cg", "minres", or "given" for the user's own
    iterations: int
    loads: dict[str, Floats]  # the resultant of the loads on each group
    body_force: Floats  # its resultant
    seconds: dict[str, float] = field(repr=False)
    fields: DiscreteFields = field(repr=False)  # for the package: its layout may change
    trace: Trace = field(repr=False)  # likewise
    converged: bool | None = None  # whether a tolerance was met
    solves: int = 1
    linear_error: LinearError = field(default=NO_ERROR, repr=False)
    notes: list[Note] = field(default_factory=list)

    def displacement(self, points: ArrayLike) -> Floats:
        """(..., dim): u*, or with hdg-plus u, which has the same order."""
        return self._at(points, lambda samples: samples.displacement)

    def stress(self, points: ArrayLike) -> Floats:
        """(..., 3 or 6), in the paper's order: 11, 22, 12 or 11, 22, 33, 12, 13, 23."""
        return self._at(points, lambda samples: samples.voigt_stress)

    def von_mises(self, points: ArrayLike) -> Floats:
        """(...), with σ33 in plane strain."""
        return voigt.von_mises(self._at(points, lambda samples: samples.stress))

    def principal_stresses(self, points: ArrayLike) -> Floats:
        """(..., 3), descending; in 2D one of them is σ33."""
        return voigt.principal(self._at(points, lambda samples: samples.stress))

    def along(self, start: ArrayLike, end: ArrayLike, points: int = 101) -> dict[str, Floats]:
        """On a straight path: distance, x, y, z and the quantities of `plot`; NaN off the body."""
        from hdg_elasticity.postprocess.paths import line_through, values_along

        return values_along(self.fields, line_through(self.fields.given_mesh, start, end, points))

    def linearised(self, start: ArrayLike, end: ArrayLike) -> dict[str, float]:
        """Through a wall: the von Mises stresses `membrane` and `membrane_plus_bending`."""
        from hdg_elasticity.postprocess.paths import line_through, linearised, to_linearise

        mesh = self.fields.given_mesh
        return linearised(self.fields, to_linearise(mesh, line_through(mesh, start, end, 101)))

    @property
    def strain_energy(self) -> float:
        """½ ∫ σ : ε over the body, with the elastic strain ε; in 2D, times the thickness."""
        return self.fields.strain_energy()

    @property
    def max_von_mises(self) -> float:
        """The largest in any cell, with no averaging between cells."""
        return self._peak.value

    @property
    def max_von_mises_at(self) -> Floats:
        return self._peak.at

    @property
    def material_peaks(self) -> dict[str, tuple[float, Floats]]:
        """The largest von Mises stress in each material, and its place."""
        return {name: (peak.value, peak.at) for name, peak in self._peaks.items()}

    @property
    def max_displacement(self) -> float:
        """The largest length of the displacement."""
        return self._farthest.value

    @property
    def max_displacement_at(self) -> Floats:
        return self._farthest.at

    @property
    def mass(self) -> float | None:
        """None unless every material has a density."""
        model, volumes = self.fields.model, self.fields.measures.volume
        mass = model.thickness * float(model.densities[model.material_of_cell] @ volumes)
        return None if np.isnan(mass) else mass

    @property
    def _peak(self) -> Maximum:
        return max(self._peaks.values(), key=lambda peak: peak.value)

    @cached_property
    def _peaks(self) -> dict[str, Maximum]:
        return largest_von_mises(self.fields)

    @cached_property
    def _farthest(self) -> Maximum:
        return largest_displacement(self.fields)

    @property
    def load_moments(self) -> dict[str, Floats]:
        """Of the loads on each group, about the origin: vectors, or in 2D numbers."""
        return {name: torque(moments) for name, moments in self.fields.load_totals().items()}

    @cached_property
    def reactions(self) -> dict[str, Floats]:
        """The total force on the body from each support."""
        return {name: moments[0] for name, moments in self._reactions.items()}

    @property
    def reaction_moments(self) -> dict[str, Floats]:
        """Their moments about the origin: vectors, or in 2D numbers."""
        return {name: torque(moments) for name, moments in self._reactions.items()}

    @property
    def rigid_motions(self) -> dict[str, dict[str, Floats]]:
        """Of each rigid face: its `rotation`, and its `displacement` `at` a point."""
        return rigid_motions(self.fields)

    @cached_property
    def _reactions(self) -> dict[str, Floats]:
        return reactions(self.fields)

    @cached_property
    def cell_error_estimates(self) -> Floats:
        """(cells,): ‖u* − u‖ in L2 of each cell."""
        return np.sqrt(self.fields.measures.squared_estimate)

    @property
    def error_estimate(self) -> float:
        """‖u* − u‖ in L2 of the body."""
        return float(np.linalg.norm(self.cell_error_estimates))

    @property
    def relative_error_estimate(self) -> float:
        """‖u* − u‖ over ‖u‖."""
        return self.fields.measures.relative_estimate

    @property
    def relative_estimates(self) -> Floats:
        """(cells,): what `tolerance` bounds, the root mean square of u* − u over that of u."""
        return self.fields.measures.relative(self.fields.measures.squared_estimate)

    @cached_property
    def degrees(self) -> Ints:
        """(cells,)"""
        return self.fields.degrees

    @property
    def degree_min(self) -> int:
        return int(self.degrees.min())

    @property
    def degree_max(self) -> int:
        return int(self.degrees.max())

    def cell(self, index: int) -> SolvedCell:
        """Its u, L and û, with its bases and local matrices."""
        batch, own, member = self._homes[whole_number(index, "index", 0, len(self._homes) - 1)]
        alone = self.fields.batches[batch].take(own[None], member[None])
        return SolvedCell(alone, self.trace.numbering)

    @cached_property
    def _homes(self) -> Ints:
        return homes_of_cells([solved.batch for solved in self.fields.batches])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .vtu file of high-order cells, for ParaView."""
        from hdg_elasticity.output.vtu import write_vtu

        write_vtu(path, self.fields, self.cell_error_estimates)

    def plot(
        self,
        quantity: str = "von_mises",
        ax: "Axes | None" = None,
        *,
        deformed: bool | float = False,
        view: tuple[float, float] | None = None,
        limits: tuple[float, float] | None = None,
        show_mesh: bool = False,
    ) -> "Axes":
        """Draw von_mises, displacement (its length), u1…u3, s11…s23, s1…s3 or degree.

        deformed: a factor on the displacement, or True to choose one that shows.
        view: in 3D, where the surface is drawn, the eye's azimuth and elevation in degrees.
        limits: the range of the colours.
        """
        from hdg_elasticity.output.plotting import plot_quantity

        return plot_quantity(
            sample_skin(self.fields),
            quantity,
            ax,
            deformed=deformed,
            view=view,
            limits=limits,
            show_mesh=show_mesh,
        )

    def _at(self, points: ArrayLike, pick: Callable[[Samples], Floats]) -> Floats:
        from hdg_elasticity.postprocess.probes import probe

        return pick(probe(self.fields, points))
