"""What the page says in words and figures."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.output.labels import Units, labelled, rounded, with_bar
from hdg_elasticity.output.page.writing import Table
from hdg_elasticity.output.setup.captions import shown
from hdg_elasticity.policy.cases import safety_factor
from hdg_elasticity.policy.handover.pictured import Assessed
from hdg_elasticity.postprocess.paths import Line, linearised, values_along
from hdg_elasticity.solving.solution import Solution

_OF_STRESS = ("young", "shear", "yield", "stiffness")  # the first words of keys of a material


@dataclass(frozen=True)
class Solved:
    """One load case."""

    solution: Solution
    result: Assessed | None  # of a solve to an accuracy
    units: Units

    def place(self, x: Floats) -> str:
        return rounded(x, self.solution.fields.given_mesh.length)

    @property
    def stress(self) -> tuple[float, float | None, Floats]:
        """The governing one, or else the largest, with its error and its place."""
        if self.result is None:
            return self.solution.max_von_mises, None, self.solution.max_von_mises_at
        found = self.result.history[-1].governing
        return found.von_mises, found.error, found.at

    @property
    def factors(self) -> tuple[float | None, float | None]:
        """The safety factor, and its lowest value within the bar."""
        if self.result is None:
            return safety_factor(self.solution), None
        found = self.result.safety_factor
        return (found.value, found.lowest) if found else (None, None)

    @property
    def converged(self) -> bool | None:
        return self.result.converged if self.result else self.solution.converged


def factor_text(factor: float | None) -> str:
    """Rounded down, so that 0.9996 is not shown as 1."""
    if factor is None:
        return ""
    if not 0 < factor < np.inf:
        return f"{factor:g}"
    step = 10 ** (np.floor(np.log10(factor)) - 2)
    return f"{np.floor(factor / step + 1e-6) * step:#.3g}".rstrip(".")


def of_cases(cases: Mapping[str, Solved], worst: str, units: Units) -> Table:
    rows = [
        [
            name + " (worst)" * (name == worst),
            with_bar(*own.stress[:2]),
            own.place(own.stress[2]),
            *map(factor_text, own.factors),
            {True: "yes", False: "NO", None: ""}[own.converged],
        ]
        for name, own in cases.items()
    ]
    head = [labelled("von Mises stress", units.stress), labelled("at", units.length)]
    return Table("Load cases", ["case", *head, "safety factor", "lowest", "converged"], rows)


def of_materials(solution: Solution, units: Units) -> Table:
    rows = []
    for name, material in solution.fields.model.problem.materials_by_group.items():
        given = {own.name: getattr(material, own.name) for own in fields(material)}
        words = [
            f"{key.removesuffix('_stress')} = {shown(value, 7)} {_unit_of(key, units)}".rstrip()
            for key, value in given.items()
            if value is not None
        ]
        rows.append([str(name), ", ".join(words)])
    mass = (
        "" if solution.mass is None else f"The mass is {with_bar(solution.mass, None, units.mass)}."
    )
    return Table("Materials", ["cells", "properties"], rows, mass)


def _unit_of(key: str, units: Units) -> str:
    if key == "expansion" and units.temperature:
        return f"per {units.temperature}"
    return units.stress if key.startswith(_OF_STRESS) else units.density * (key == "density")


def of_extremes(case: Solved) -> Table:
    solution, units = case.solution, case.units
    found = [(f"{'governing' if case.result else 'largest'} von Mises stress", *case.stress)]
    if case.result:
        last, principal = case.result.history[-1], case.result.max_principal
        if last.peak and last.governing.at_clearance:
            peak = last.peak
            found.append(("highest peak of von Mises stress", peak.von_mises, peak.error, peak.at))
        found.append(("largest principal stress", principal.value, principal.error, principal.at))
    rows = [
        [words, with_bar(value, error, units.stress), case.place(at)]
        for words, value, error, at in found
    ]
    farthest = with_bar(solution.max_displacement, None, units.length)
    rows.append(["largest displacement", farthest, case.place(solution.max_displacement_at)])
    return Table("Largest values", ["", "value", labelled("at", units.length)], rows)


def of_singular_places(case: Solved) -> Table:
    places, units = case.result.history[-1].singularities if case.result else [], case.units
    rows = [
        [str(number), own.kind, case.place(own.at), with_bar(own.von_mises, own.error), own.remedy]
        for number, own in enumerate(places, start=1)
    ]
    head = [labelled("at", units.length), labelled("stress beside it", units.stress)]
    remark = ""
    if case.result:
        clearance = f"{case.result.history[-1].governing.clearance:.3g} {units.length}".rstrip()
        remark = (
            "At these places the model's stress is infinite. It is read at a clearance of "
            f"{clearance} from them, and the real part may have more."
        )
    return Table("Singular places", ["", "kind", *head, "remedy"], rows, remark)


def of_balance(case: Solved) -> Table:
    solution, units = case.solution, case.units
    model, errors = solution.fields.model, case.result.reaction_errors if case.result else {}
    turning, resisting = solution.load_moments, solution.reaction_moments
    found: list[tuple[str, Floats, Any, float | None]] = [
        (f"load on {name}", force, turning[name], None) for name, force in solution.loads.items()
    ]
    if has_body_load := bool(model.body_force or model.gravity):
        found.append(("load on the volume", solution.body_force, None, None))
    found += [
        (f"reaction of {name}", force, resisting[name], errors.get(name))
        for name, force in solution.reactions.items()
    ]
    moments = [own[2] for own in found if own[2] is not None]
    if found:
        total = np.sum([own[1] for own in found], axis=0)
        found.append(("sum", total, None if has_body_load else np.sum(moments, axis=0), None))
    size = max((float(np.abs(own[1]).max()) for own in found), default=0.0)
    lever = max([size * model.mesh.length, *(float(np.abs(own).max()) for own in moments)])
    size = max(size, lever / float(np.abs(model.mesh.points).max()) / 100)  # for a pure moment
    rows = [
        [
            words,
            rounded(force, size, 4),
            "" if error is None else f"± {error:.2g}",
            "" if moment is None else rounded(moment, lever, 4),
        ]
        for words, force, moment, error in found
    ]
    head = [labelled("force", units.force), "error", labelled("moment about 0", units.moment)]
    remark = "The body is free: its inertia takes what is left of the sum." * model.is_free
    return Table("Reactions against loads", ["", *head], rows, remark)


def of_probes(case: Solved, probes: Mapping[str, Floats]) -> Table:
    found, rows = case.result.history[-1].probes if case.result else {}, []
    for name, at in probes.items():
        if own := found.get(name):
            u, errors = own.displacement, (own.displacement_error, own.von_mises_error)
            stress = (
                "infinite: a singular place" if own.singular else with_bar(own.von_mises, errors[1])
            )
        else:
            u, errors = case.solution.displacement(at), (None, None)
            stress = with_bar(float(case.solution.von_mises(at)), None)
        length = float(np.linalg.norm(u))
        rows.append([name, case.place(at), rounded(u, length), with_bar(length, errors[0]), stress])
    head = [labelled(words, case.units.length) for words in ("at", "displacement", "its length")]
    return Table("Probes", ["", *head, labelled("von Mises stress", case.units.stress)], rows)


def of_paths(case: Solved, paths: Mapping[str, Line]) -> Table:
    rows, solved = [], case.solution.fields
    for name, line in paths.items():
        largest = np.nanmax(values_along(solved, line)["von_mises"])
        parts = linearised(solved, line).values() if line.is_linearised else (None, None)
        stresses = ["" if own is None else f"{own:.4g}" for own in (largest, *parts)]
        rows.append([name, case.place(line.x[0]), case.place(line.x[-1]), *stresses])
    words = ("largest von Mises stress", "membrane", "membrane + bending")
    head = ["", "from", "to", *(labelled(own, case.units.stress) for own in words)]
    return Table("Paths", head, rows, "Values along a path have no error bars.")


def of_rounds(case: Solved) -> Table:
    rows = [
        [
            *map(str, (number, own.cells, own.degree, own.trace_dofs)),
            with_bar(own.governing.von_mises, own.governing.error),
        ]
        for number, own in enumerate(case.result.history if case.result else [], start=1)
    ]
    stress = labelled("governing stress", case.units.stress)
    return Table("Convergence", ["round", "cells", "highest degree", "unknowns", stress], rows)
