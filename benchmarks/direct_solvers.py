"""Our Cholesky against libraries, and beside another process. With arguments, times one solver."""

import json
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from part import BRACKET, described, meshed
from timing import median, print_header, print_row, timed, verify_command

import hdg_elasticity as hdg
from hdg_elasticity.base.arrays import Floats

# What each needs installed.
SOLVERS = {
    "ours": "numpy",
    "CHOLMOD": "kvxopt",
    "PARDISO": "pypardiso",
    "SuperLU": "scipy",
}
SMALL_CASES = [("tri", 32, 3), ("hex", 6, 2), ("tet", 3, 2)]


def by_library(name: str, discrete: hdg.Discretisation) -> tuple[Floats, float]:
    """x, and when the library took over: it needs an assembled matrix."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    matrix, load = discrete.matrix(), discrete.right_side()
    if name == "CHOLMOD":
        from kvxopt import cholmod, spmatrix
        from kvxopt import matrix as dense

        entries = sparse.tril(matrix).tocoo()
        lower, x = (
            spmatrix(entries.data, *(dense(i.astype(int)) for i in entries.coords)),
            dense(load),
        )
        start = time.perf_counter()
        cholmod.linsolve(lower, x)
        return np.ravel(x), start
    if name == "PARDISO":
        from pypardiso import PyPardisoSolver

        upper, start = sparse.csr_matrix(sparse.triu(matrix)), time.perf_counter()
        return PyPardisoSolver(mtype=2).solve(upper, load), start
    columns, start = matrix.tocsc(), time.perf_counter()
    options = {"permc_spec": "MMD_AT_PLUS_A", "options": {"SymmetricMode": True}}
    return splu(columns, diag_pivot_thresh=0, **options).solve(load), start


def time_solver(name: str, mesh: Path) -> None:
    part = described(BRACKET, mesh)
    conditions = {part.clamped: hdg.Displacement([0] * 3), part.loaded: hdg.Traction(part.traction)}
    material = hdg.Material(part.young, part.poisson)
    problem = hdg.Problem(hdg.read_mesh(mesh), material, conditions)
    discrete = hdg.discretise(problem, 2, method="hdg-plus", solver="direct", progress=False)
    begun = start = time.perf_counter()
    if name == "ours":
        x = discrete.solve_for(discrete.right_side())
    else:
        x, start = by_library(name, discrete)
    seconds = {"assembly": start - begun, "solve": time.perf_counter() - start}
    print(json.dumps(seconds | {"work": discrete.right_side() @ x}))


def main() -> None:
    print_header(
        "bracket, h=5", "assembly", "factor and solve", "whole process", "work of the load"
    )
    with tempfile.TemporaryDirectory() as folder:
        mesh = meshed(BRACKET, 5, Path(folder)).mesh
        for name in (name for name, package in SOLVERS.items() if find_spec(package)):
            run = timed([sys.executable, __file__, name, mesh])
            times = (f"{run.report[stage]:.1f} s" for stage in ("assembly", "solve"))
            print_row(name, *times, run.cost, f"{run.report['work']:.9g}")

    print_header("direct solve", "alone", "two at once", "ratio, and its largest of five")
    for case in SMALL_CASES:
        command = verify_command(*case, "--solver", "direct")
        alone = median([timed(command) for _ in range(5)]).seconds
        with ThreadPoolExecutor(2) as pool:
            pairs = [max(run.seconds for run in pool.map(timed, [command] * 2)) for _ in range(5)]
        both = float(np.median(pairs))
        ratios = f"{both / alone:.1f}, {max(pairs) / alone:.1f}"
        print_row("{} n={}, k={}".format(*case), f"{alone:.2f} s", f"{both:.2f} s", ratios)


if __name__ == "__main__":
    time_solver(sys.argv[1], Path(sys.argv[2]))
