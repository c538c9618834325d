"""For nearly incompressible problems whose coarse level is too large to solve exactly.

The pressures q become unknowns of [K₀, −Bᵀ; −B, −I], which MINRES solves. Its iterations do not
grow with λ either, but they are several times more.
"""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.trace.iterative.krylov import Operator
from hdg_elasticity.trace.iterative.two_level import TwoLevels


def saddle_point(levels: TwoLevels) -> tuple[Operator, Operator]:
    """The product and the preconditioner, for vectors [x, q]."""
    n, first, pool = levels.n, levels.coarse.n_displacements, levels.pool
    bulk = levels.bulk
    assert bulk, "only nearly incompressible cells have pressures"
    scales = np.ones(bulk.size + 1)  # the diagonal of I + B Bᵀ
    for columns, unknowns in zip(bulk.columns, bulk.unknowns, strict=True):
        np.add.at(scales, unknowns, (columns**2).sum(axis=2)[:, None])

    def multiply(x: Floats) -> Floats:
        result = np.empty_like(x)
        levels.operator.apply(x[:n], np.zeros(bulk.size), result[:n])
        result[:n] += bulk.prolong(np.pad(x[n:], (first, 0)), pool)
        result[n:] = bulk.restrict(x[:n], pool)[first:] - x[n:]
        return result

    def precondition(forces: Floats) -> Floats:
        coarse = levels.transfer.restrict(forces[:n], pool)
        coarse[:first] = levels.solve_coarse(coarse[:first])
        smooth = levels.transfer.prolong(coarse, pool)
        return np.append(forces[:n] + smooth, forces[n:] / scales[first:-1])

    return multiply, precondition
