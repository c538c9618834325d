"""What a solve to an accuracy returns."""

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.estimate.findings import Probe, Round
from hdg_elasticity.policy.accuracy.estimate.peak import Peak
from hdg_elasticity.policy.accuracy.singular.seen import Singularity
from hdg_elasticity.solving.solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAY_BE_SINGULAR = ("max_von_mises", "max_von_mises_at", "materials")


@dataclass(frozen=True, eq=False)
class Result:
    solution: Solution  # on the last mesh
    converged: bool
    history: list[Round] = field(repr=False)  # ends with the round of `solution`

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


def with_accuracy(report: dict[str, Any], result: Result, is_brief: bool) -> dict[str, Any]:
    """The command's report. If brief, it leaves out the largest stress, which may be singular."""
    for name, probe in result.probes.items():
        keys = ("displacement_error", "von_mises_error", "singular")
        report["probes"][name] |= {key: getattr(probe, key) for key in keys}
    first: dict[str, Any] = {
        "converged": result.converged,
        "peak": vars(result.peak) | {"at": result.peak.at.tolist()} if result.peak else None,
        "singularities": [
            vars(own) | {"at": own.at.tolist(), "remedy": own.remedy}
            for own in result.singularities
        ],
        "rounds": len(result.history),
    }
    if is_brief:
        first["peak"] = first["peak"] or "none"
        report = {key: value for key, value in report.items() if key not in _MAY_BE_SINGULAR}
    return first | report
