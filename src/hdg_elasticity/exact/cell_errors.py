"""True errors in the measure that `tolerance` bounds."""

import numpy as np

from hdg_elasticity.postprocess.solved import squared_norms
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.solving.solution import Solution


def worst_cell_errors(solution: Solution, exact_u: Field) -> dict[str, float]:
    """The largest root mean square on a cell, over that of u on the body."""
    fields = solution.fields
    squares = np.empty((2, fields.model.mesh.n_cells))
    for solved in fields.batches:
        points = solved.batch.shapes.inside(2 * solved.spaces.degree + 6)
        u = np.moveaxis(exact_u(solved.batch.positions(points.x)), 0, 2)
        approximations = solved.u(points), solved.u_star(points, fields.postprocess)
        squares[:, solved.batch.cells] = [squared_norms(v - u, points.dx) for v in approximations]
    of_u, of_star = (float(solution.fields.measures.relative(own).max()) for own in squares)
    return {
        "worst_estimate": float(solution.relative_estimates.max()),
        "worst_error_u": of_u,
        "worst_error_ustar": of_star,
    }
