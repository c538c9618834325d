"""Solve the cases of a job, each at most once."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from hdg_elasticity import Mesh, Solution
from hdg_elasticity.base.exceptions import InputError, SolverError
from hdg_elasticity.output.skin import sample_skin
from hdg_study.meshes.build import generated_mesh
from hdg_study.planning.cases import CASE_COLUMNS, OWN_MESH, Case
from hdg_study.planning.sources import merges_nodes
from hdg_study.solves.known import errors_row
from hdg_study.solves.logs import warn
from hdg_study.solves.store import Row, StoredCase

MeshSource = Callable[[str, int, str, bool], tuple[Mesh | None, list[str]]]


def solve_case(case: Case, mesh: Mesh | None) -> tuple[Row, Solution | None]:
    """Only a case file may come without a mesh."""
    solution: Solution | None
    if case.case_file:
        from hdg_study.solves.probed import probes_row  # the reader of case files is slow to import

        row, solution = probes_row(case, mesh)
    else:
        assert mesh
        row, solution = errors_row(case, mesh)
    labels = {key: getattr(case, key) for key in (*CASE_COLUMNS, "level")}
    return labels | {"relative_tau": case.relative_tau or None} | row, solution


def run_batch(cases: Sequence[Case], store: Path, skin: Path | None = None) -> dict[str, Row]:
    """Rows by the case's name. With `skin`, also sample the one solution, for its picture."""
    meshes = lru_cache(maxsize=1)(_mesh)  # cases come sorted by mesh
    rows: dict[str, Row] = {}
    for wait in (False, True):  # first whatever no other job is working on
        for case in [case for case in cases if case.name not in rows]:
            stored = StoredCase(store, case)
            with stored.reserved(wait) as is_ours:
                if not is_ours and not wait:
                    continue
                row = None if skin else stored.read()
                print("reused" if row else "solving", case.name, flush=True)
                if row is None:
                    row = _solved(case, meshes, skin)
                    stored.write(row)
            rows[case.name] = row
    for message in dict.fromkeys(row["warnings"] for row in rows.values() if row["warnings"]):
        warn(message)
    return rows


def _solved(case: Case, meshes: MeshSource, skin: Path | None) -> Row:
    try:
        mesh, notes = meshes(case.family, case.n, case.mesh_file, merges_nodes(case))
        with _recorded_warnings() as messages:
            row, solution = solve_case(case, mesh)
    except (InputError, SolverError) as error:
        where = "" if case.family == OWN_MESH else f" on {case.family}, level {case.level}"
        raise type(error)(f"{case.problem}{where}: {error}") from error
    if skin and solution:
        sample_skin(solution.fields).save(skin)
    return row | {"warnings": " | ".join(dict.fromkeys(notes + messages))}


def _mesh(family: str, n: int, file: str, merge_nodes: bool) -> tuple[Mesh | None, list[str]]:
    """With the warnings of its reader."""
    if not file:
        return None if family == OWN_MESH else generated_mesh(family, n), []
    from hdg_elasticity import read_mesh

    with _recorded_warnings() as messages:
        mesh = read_mesh(file, merge_nodes=merge_nodes)
    return mesh, messages


@contextmanager
def _recorded_warnings() -> Iterator[list[str]]:
    """The list is filled on leaving. What libraries say of their own future is left out."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        for category in (UserWarning, RuntimeWarning):
            warnings.simplefilter("always", category)
        yield messages
    messages += [
        " ".join(str(warning.message).split())
        for warning in caught
        if issubclass(warning.category, UserWarning | RuntimeWarning)
    ]
