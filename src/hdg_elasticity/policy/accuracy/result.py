"""What a solve to an accuracy returns."""

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from hdg_elasticity.base.notes import Note
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.findings import Governing, Peak, Probe, Round, Singularity
from hdg_elasticity.solving.solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Result:
    solution: Solution  # on the last mesh
    converged: bool
    history: list[Round] = field(repr=False)  # ends with the round of `solution`

    @property
    def governing(self) -> Governing:
        return self.history[-1].governing

    @property
    def peak(self) -> Peak | None:
        return self.history[-1].peak

    @property
    def probes(self) -> dict[str, Probe]:
        return self.history[-1].probes

    @property
    def singularities(self) -> list[Singularity]:
        return self.history[-1].singularities

    @property
    def notes(self) -> list[Note]:
        return self.solution.notes

    @property
    def mesh(self) -> Mesh:
        return self.solution.fields.given_mesh

    def save_mesh(self, path: str | os.PathLike[str]) -> None:
        """As a Gmsh file, with the groups of the problem."""
        from hdg_elasticity.formats.gmsh.writer import write_msh

        write_msh(path, self.mesh)

    def plot_history(self) -> "Figure":
        """Each value with its error bar, against the unknowns of each round."""
        from hdg_elasticity.policy.accuracy.history_plot import history_figure

        return history_figure(self.history)
