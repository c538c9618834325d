"""One cell's dense matrices, as the paper writes them. `condense` never forms these."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.integrals import integrals_by_quadrature, tensor_jump
from hdg_elasticity.problem import voigt


@dataclass(frozen=True)
class LocalMatrices:
    """Eqs. (32) and (33), with `t` for û. Every face counts, whether or not it is held."""

    A_LL: Floats
    A_Lu: Floats
    A_uu: Floats
    A_Lt: Floats
    A_ut: Floats
    A_tt: Floats

    @property
    def K(self) -> Floats:
        """Minus the cell's term of K̂ in eq. (35a)."""
        local = np.block([[self.A_LL, self.A_Lu], [self.A_Lu.T, self.A_uu]])
        coupling = np.vstack([self.A_Lt, self.A_ut])
        return np.asarray(-coupling.T @ np.linalg.solve(local, coupling) - self.A_tt)


def local_matrices(batch: Batch, unknowns: Ints | slice) -> LocalMatrices:
    """Of the batch's first class, for these unknowns of its trace: see `pieces`."""
    integrals, scalar = integrals_by_quadrature(batch.shapes, batch.spaces)
    jump, root, d = tensor_jump(batch, scalar)[0], batch.root_of_d[0], batch.dim
    factor = np.linalg.inv(integrals.orthonormal[0])  # of the mass matrix of L
    weighted = np.tensordot(root, voigt.selectors(d), 1)  # (s, k, i): D^½ E_k
    strains = np.einsum("vw,kwa,ski->vsai", factor, integrals.gradient[0], weighted, optimize=True)
    strains = strains.reshape(-1, len(jump))  # (v, D^½ ∇S,h(u, û))
    n = d * batch.spaces.primal(batch.shapes.cell).size
    u, t = slice(n), np.arange(n, len(jump))[unknowns]
    mass = np.asarray(np.kron(factor @ factor.T, np.eye(len(root))), dtype=float)
    return LocalMatrices(
        -mass, -strains[:, u], jump[u, u], strains[:, t], -jump[u, t], -jump[t][:, t]
    )
