"""What a study may record of a solve: its time, and the condition number of its matrix."""

from collections.abc import Callable
from functools import partial
from time import process_time
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from hdg_elasticity import Problem, Solution, discretise
from hdg_elasticity.base.arrays import Floats
from hdg_study.planning.cases import CONDITION, SECONDS, Case
from hdg_study.solves.store import Row

_DENSE = 20  # unknowns, up to which Lanczos's method has no room
_TIMED_ONCE = 2  # seconds


def least_seconds(solve: Callable[[], object]) -> float:
    """Of processor time, which other jobs disturb least. A short solve is timed three times."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < _TIMED_ONCE:
        start = process_time()
        solve()
        times.append(process_time() - start)
    return min(times)


def recorded_costs(
    case: Case, problem: Problem, solution: Solution, options: Row, solve: Callable[[], object]
) -> Row:
    """Of the HDG `solution` that `solve` gives, with these options of the solver."""
    row: Row = {SECONDS: least_seconds(solve)} if SECONDS in case.record else {}
    if CONDITION in case.record:
        scheme = {key: options[key] for key in ("method", "space", "tau")}
        discrete = discretise(problem, solution.degrees, progress=False, **scheme)
        row[CONDITION] = condition_number(discrete.matrix(), partial(discrete.solve_for, error=0))
    return row


def condition_number(matrix: Any, inverse: Callable[[Floats], Floats]) -> float | None:
    """The largest eigenvalue over the least, to about three digits. None without unknowns."""
    size = matrix.shape[0]
    if size <= _DENSE:
        both = (matrix.toarray(), np.array([inverse(unit) for unit in np.eye(size)]))
        return float(np.prod([np.linalg.eigvalsh(own)[-1] for own in both])) if size else None
    start = np.random.default_rng(0).standard_normal(size)
    largest = partial(eigsh, k=1, which="LA", tol=1e-4, v0=start, return_eigenvectors=False)
    inverted = LinearOperator(matrix.shape, inverse, dtype=float)
    return float(largest(matrix)[0] * largest(inverted)[0])
