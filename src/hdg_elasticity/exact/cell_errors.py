"""True errors in the measure that `tolerance` bounds."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.local.spaces import error_degree
from hdg_elasticity.postprocess.solved import squared_norms
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.solving.cells import SolvedCell
from hdg_elasticity.solving.solution import Solution

OwnPostProcess = Callable[[SolvedCell], ArrayLike]


def worst_cell_errors(solution: Solution, exact_u: Field) -> dict[str, float]:
    """The largest root mean square on a cell, over that of u on the body."""
    fields = solution.fields
    squares = np.empty((2, fields.model.mesh.n_cells))
    for solved in fields.batches:
        points = solved.batch.shapes.inside(error_degree(solved.spaces.degree))
        u = np.moveaxis(exact_u(solved.batch.positions(points.x)), 0, 2)
        approximations = solved.u(points), solved.u_star(points, fields.postprocess)
        squares[:, solved.batch.cells] = [squared_norms(v - u, points.dx) for v in approximations]
    of_u, of_star = (float(solution.fields.measures.relative(own).max()) for own in squares)
    return {
        "worst_estimate": float(solution.relative_estimates.max()),
        "worst_error_u": of_u,
        "worst_error_ustar": of_star,
    }


def own_errors(solution: Solution, postprocess: OwnPostProcess, exact: Field) -> dict[str, float]:
    """The L2 error of a user's u*, and its distance from u."""
    squares = np.zeros(2)
    for cell in map(solution.cell, range(len(solution.degrees))):
        others, dx = np.array([exact(cell.x.T).T, cell.u]), cell.dx.copy()
        star = np.asarray(postprocess(cell))
        if star.shape != others.shape[1:] or star.dtype.kind not in "fiu":
            raise InputError(
                f"the post-process must return u* at the points cell.x, as real numbers in the "
                f"shape {others.shape[1:]}, not as {star.dtype} in the shape {star.shape}"
            )
        if not np.isfinite(star).all():
            raise InputError(f"the post-process is not finite on cell {cell.index}")
        squares += ((star - others) ** 2).sum(axis=2) @ dx
    return dict(zip(("error_ustar_own", "estimate_own"), np.sqrt(squares).tolist(), strict=True))
