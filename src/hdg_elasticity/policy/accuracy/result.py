"""What a solve to an accuracy returns."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from hdg_elasticity.base.notes import Note
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.findings import (
    Governing,
    Peak,
    Principal,
    Probe,
    Round,
    SafetyFactor,
    Singularity,
)
from hdg_elasticity.solving.solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Result:
    solution: Solution  # on the last mesh
    converged: bool
    history: list[Round] = field(repr=False)  # ends with the round of `solution`
    max_principal: Principal
    reaction_errors: dict[str, float]  # of the length of each of `solution.reactions`
    cases: dict[str, "Result"] = field(default_factory=dict, repr=False)

    @classmethod
    def of_cases(cls, cases: dict[str, "Result"], history: list[dict[str, Round]]) -> "Result":
        """That of the worst, with the notes of all."""
        worst, rounds = cases[worst_of(history[-1])], []
        for own in history:
            found = own[name := worst_of(own)]
            rounds.append(replace(found, governing=replace(found.governing, case=name)))
        converged = all(own.converged for own in cases.values())
        notes = list(dict.fromkeys(note for own in cases.values() for note in own.notes))
        solution = replace(worst.solution, converged=converged, notes=notes)
        principal = max((own.max_principal for own in cases.values()), key=lambda own: own.value)
        return cls(solution, converged, rounds, principal, worst.reaction_errors, cases)

    @property
    def safety_factor(self) -> SafetyFactor | None:
        """None unless a material has a yield stress."""
        found = self.history[-1].safety_factor
        others = [own.safety_factor.lowest for own in self.cases.values() if own.safety_factor]
        return replace(found, lowest=min(others)) if found and others else found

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

    def save_report(
        self, path: str | os.PathLike[str], *, units: Mapping[str, str] | None = None
    ) -> None:
        """As one HTML page. units: labels such as {"force": "N", "stress": "MPa"}."""
        from hdg_elasticity.policy.handover.page import save_results

        save_results(path, self.cases or {"": self}, self.governing.case or "", self.notes, units)

    def plot_history(self) -> "Figure":
        """Each value with its error bar, against the unknowns of each round."""
        from hdg_elasticity.policy.accuracy.history_plot import history_figure

        return history_figure(self.history)


def worst_of(cases: dict[str, Round]) -> str:
    """The load case with the least safety factor, or else the highest governing stress."""

    def severity(name: str) -> float:
        own = cases[name]
        return -own.safety_factor.value if own.safety_factor else own.governing.von_mises

    return max(cases, key=severity)
