"""Gather the page of a solve: its answer, its tables, and the data that its script draws."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np

from hdg_elasticity import __version__
from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.notes import Note
from hdg_elasticity.base.origin import Origin
from hdg_elasticity.output.labels import Units, checked_units, labelled, name_of, with_bar
from hdg_elasticity.output.page.conditions import drawn_body, drawn_conditions
from hdg_elasticity.output.page.interior import drawn_interior
from hdg_elasticity.output.page.packing import Frame
from hdg_elasticity.output.page.surface import drawn_shape, drawn_values, sight_lines
from hdg_elasticity.output.page.writing import Table, require_page_name, write_page
from hdg_elasticity.output.setup.body import body_of
from hdg_elasticity.output.skin import Skin, sample_skin
from hdg_elasticity.policy.handover import tables
from hdg_elasticity.policy.handover.pictured import Assessed, skin_of
from hdg_elasticity.policy.handover.tables import Solved, factor_text
from hdg_elasticity.postprocess.paths import Line, values_along
from hdg_elasticity.postprocess.sampling import field_quantities

_MOST_PLACES, _MOST_PATH_POINTS = 30, 1000  # to jump to, and to draw


@dataclass(frozen=True)
class Asked:
    """What the user gave, beside the problem."""

    units: Units
    origin: Origin | None
    probes: Mapping[str, Floats]
    paths: Mapping[str, Line] = field(default_factory=dict)
    case_file: tuple[str, str] | None = None  # its name and its text


def save_page(
    path: str | os.PathLike[str],
    cases: Mapping[str, Solved],
    worst: str,
    asked: Asked,
    notes: Sequence[Note],
    first: str | None = None,
) -> None:
    """cases: on one mesh; a single one has the name "". first: the one that is drawn at first."""
    units, solution = asked.units, cases[worst].solution
    fields, mesh = solution.fields, solution.fields.given_mesh
    frame, body = Frame.about(mesh.points), body_of(fields.model.mesh)
    marks = [(name, at[None]) for name, at in asked.probes.items()]
    marks += [(name, line.x[[0, -1]]) for name, line in asked.paths.items()]
    drawn, written = [], []
    for name, case in cases.items():
        own = case.solution.fields
        skin = skin_of(case.result) if case.result else sample_skin(own)
        conditions, legend = drawn_conditions(own.model, body, frame)
        shape, interior = drawn_shape(skin, frame), drawn_interior(own, frame, len(cases))
        drawn.append(
            {
                "name": name,
                "surface": shape | drawn_values(skin, frame),
                "interior": interior,
                "conditions": conditions,
                "places": _places(case, skin, frame),
                "paths": _paths(case, asked.paths),
                "history": _history(case),
            }
        )
        results = [tables.of_extremes(case), tables.of_singular_places(case)]
        results += [tables.of_balance(case), tables.of_probes(case, asked.probes)]
        results += [tables.of_paths(case, asked.paths), tables.of_rounds(case)]
        legend += [(None, str(units))] if str(units) else []
        written.append({"name": name, "legend": legend, "tables": results})
    data = {
        "dim": mesh.dim,
        "frame": frame.as_data(),
        "length": units.length,
        "cases": drawn,
        "body": drawn_body(body, frame),
        "marks": [{"name": escape(name, False), "x": frame.of(x).tolist()} for name, x in marks],
        "units": {own: units.of(own) for own in field_quantities(mesh.dim)},
    }
    write_page(
        path,
        "solve",
        data,
        title=(asked.case_file or [asked.origin.name if asked.origin else "Stress analysis"])[0],
        answer=_answer(cases, worst),
        notes=notes,
        summary=tables.of_cases(cases, worst, units) if worst else None,
        cases=written,
        first=worst if first is None else first,
        quantities={
            own: labelled(name_of(own), units.of(own)) for own in field_quantities(mesh.dim)
        },
        materials=tables.of_materials(solution, units),
        record=_record(cases[worst], asked.origin),
        case_file=asked.case_file,
    )


def save_results(
    path: str | os.PathLike[str],
    results: Mapping[str, Assessed],
    worst: str,
    notes: Sequence[Note],
    labels: Mapping[str, str] | None,
) -> None:
    """With no case file."""
    require_page_name(path)
    origin = results[worst].solution.fields.given_mesh.origin
    units = checked_units(labels, origin.unit if origin else None)
    cases = {name: Solved(own.solution, own, units) for name, own in results.items()}
    probes = {name: own.at for name, own in results[worst].history[-1].probes.items()}
    save_page(path, cases, worst, Asked(units, origin, probes), notes)


def _answer(cases: Mapping[str, Solved], worst: str) -> dict[str, Any]:
    case = cases[worst]
    (value, error, at), units = case.stress, case.units
    lowest = [own.factors[1] for own in cases.values() if own.factors[1] is not None]
    verdicts = [own.converged for own in cases.values()]
    return {
        "has_bar": error is not None,
        "stress": with_bar(value, error, units.stress),
        "at": f"{case.place(at)} {units.length}",
        "at_clearance": case.result and case.result.history[-1].governing.at_clearance,
        "safety_factor": factor_text(case.factors[0]),
        "lowest": factor_text(min(lowest, default=None)),
        "may_yield": min([case.factors[0] or np.inf, *lowest]) < 1,
        "case": worst,
        "converged": None if None in verdicts else all(verdicts),
    }


def _places(case: Solved, skin: Skin, frame: Frame) -> list[dict[str, Any]]:
    """Those to jump to. The first is marked on every stress, and the second on s1."""
    value, error, at = case.stress
    unit, kind = case.units.stress, "governing" if case.result else "largest"
    found = [(f"{kind} von Mises stress", with_bar(value, error, unit), at)]
    if case.result:
        top = case.result.max_principal
        found.append(("largest principal stress", with_bar(top.value, top.error, unit), top.at))
        places = case.result.history[-1].singularities[:_MOST_PLACES]
        found += [(f"singular {i}: {own.kind}", "", own.at) for i, own in enumerate(places, 1)]
    lines = sight_lines(skin, np.array([at for *_, at in found]), frame)
    return [
        {"name": name, "value": escape(words, False), **line}
        for (name, words, _), line in zip(found, lines, strict=True)
    ]


def _paths(case: Solved, paths: Mapping[str, Line]) -> list[dict[str, Any]]:
    drawn = []
    for name, line in paths.items():
        kept = np.linspace(0, len(line.x) - 1, min(len(line.x), _MOST_PATH_POINTS)).astype(int)
        columns = values_along(case.solution.fields, Line(line.x[kept], line.probed[kept]))
        lists = {
            key: [float(f"{v:.6g}") if np.isfinite(v) else None for v in values]
            for key, values in columns.items()
        }
        drawn.append({"name": escape(name, False), "columns": lists})
    return drawn


def _history(case: Solved) -> list[tuple[int, float, float | None]]:
    found = [
        (own.trace_dofs, own.governing) for own in (case.result.history if case.result else [])
    ]
    return [(n, own.von_mises, own.error if np.isfinite(own.error) else None) for n, own in found]


def _record(case: Solved, origin: Origin | None) -> Table:
    solution, fields = case.solution, case.solution.fields
    degrees = " to ".join(map(str, sorted({solution.degree_min, solution.degree_max})))
    rows = [["body", origin.name], ["its SHA-256", origin.sha256]] if origin else []
    rows += [["model", f"plane {fields.model.plane}"]] if fields.model.plane else []
    rows += [
        ["method", f"linear elasticity by {fields.batches[0].spaces.method}, degree {degrees}"],
        ["size", f"{fields.given_mesh.n_cells} cells, {solution.trace_dofs} unknowns"],
        ["program", f"hdg-elasticity {__version__}"],
    ]
    return Table("Record", ["", ""], rows)
