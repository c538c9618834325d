"""Meet each tolerance with each post-process, and solve at uniform degrees for comparison."""

from collections.abc import Iterator, Sequence
from time import process_time
from typing import Any

import pandas as pd

from hdg_elasticity import Material, Solution, structured_mesh
from hdg_elasticity.base.notes import gathering_notes, pass_on
from hdg_elasticity.exact.builtin.catalogue import PROBLEMS
from hdg_elasticity.exact.builtin.formulas import FORMULAS
from hdg_elasticity.exact.cell_errors import worst_cell_errors
from hdg_elasticity.exact.manufactured import ExactSolution
from hdg_elasticity.policy.driver import solve_to_round_off
from hdg_elasticity.problem.fields import Field
from hdg_study.meshes.families import n_of_level
from hdg_study.planning.cases import Config

Run = tuple[dict[str, Any], Solution]
_WHERE = ["problem", "family", "n", "postprocess", "tolerance"]
_OF_A_SOLUTION = ["converged", "solves", "degree_min", "degree_max", "trace_dofs"]
_ERRORS = ["worst_estimate", "worst_error_u", "worst_error_ustar"]


def adaptivity_tables(
    study: Config | None, postprocesses: Sequence[str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One row a run, with no tolerance at a uniform degree; and one row a cell of each run at
    the tightest tolerance."""
    rows, cells = [], []
    for postprocess in postprocesses:
        for row, solution in _runs(study, postprocess) if study else []:
            rows.append(row)
            if study and row["tolerance"] == min(study["tolerances"]):
                cells += [row | {"cell": c, "degree": k} for c, k in enumerate(solution.degrees)]
    runs = pd.DataFrame(rows, columns=[*_WHERE, *_OF_A_SOLUTION, *_ERRORS, "seconds"])
    return runs, pd.DataFrame(cells, columns=[*_WHERE, "cell", "degree"])


def _runs(study: Config, postprocess: str) -> Iterator[Run]:
    name, family, highest = study["problem"], study["family"], study["degree"]
    n, known = n_of_level(family, study["level"]), PROBLEMS[name]
    mesh = structured_mesh(family, n)
    exact = ExactSolution(FORMULAS[name, mesh.dim], Material(known.young, known.poisson), None)
    problem = exact.problem(mesh, known.loaded_base)
    u = Field("u", mesh.dim, exact.function("u"))

    def run(degree: int, tolerance: float | None) -> Run:
        start = process_time()  # which other jobs on the machine hardly change
        with gathering_notes() as notes:
            solution = solve_to_round_off(
                problem, degree, postprocess=postprocess, tolerance=tolerance, progress=False
            )
        pass_on(own for own in notes if own.code != "tolerance-not-met")  # `converged` says so
        _ = solution.relative_estimates  # a uniform solve pays for its u* too
        row: dict[str, Any] = {"seconds": process_time() - start}
        row |= zip(_WHERE, (name, family, n, postprocess, tolerance), strict=True)
        row |= {key: getattr(solution, key) for key in _OF_A_SOLUTION}
        return row | worst_cell_errors(solution, u), solution

    run(study["degree"], None)  # so that no timed run pays for the imports
    for tolerance in sorted(study["tolerances"], reverse=True):
        yield (adaptive := run(study["degree"], tolerance))
        highest = max(highest, adaptive[1].degree_max)
    for degree in range(study["degree"], highest + 1):
        yield run(degree, None)
