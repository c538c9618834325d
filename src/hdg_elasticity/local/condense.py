"""The local problems (section 3.2), condensed onto the trace (section 3.3).

The first local equation says L = −D^½ ∇S,h(u, û), with the discrete gradient

    (v, ∂_k,h(u, û)) = (v, ∂_k u) + ⟨v n_k, û − u⟩.

The other equations then make ½‖L‖² + ½ τ ‖u − û‖² − (f, u) − ⟨g, û⟩ stationary. So the local
matrix is symmetric positive definite, and eliminating u leaves minus the paper's K̂.
A temperature T adds D^½ α ΠT to L, with α the expansion and Π the projection on the space of L.

Shapes: c classes of m members; n_L, n_u and t scalar functions for L, u and û. Vector
unknowns run over the functions first and the d components last.

The functions of u that L does not see (see `integrals`) enter only ‖u − û‖², which treats all
components alike. So they are eliminated first, from a matrix that is d times smaller.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.dense import whitening
from hdg_elasticity.local.batches import Batch, CellIndex
from hdg_elasticity.local.cell_loads import body_force_moments, temperature_moments
from hdg_elasticity.local.integrals import ScalarIntegrals, n_seen, scalar_integrals
from hdg_elasticity.local.shapes import expand
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.model import Model
from hdg_elasticity.reference.cells import CellType


@dataclass(frozen=True)
class Hidden:
    """The hidden part of u is particular − response [seen part, û]."""

    response: Floats  # (c, n_u − n_seen, n_seen + t)
    particular: Floats  # (c, m, n_u − n_seen, d)


@dataclass(frozen=True)
class LocalSolves:
    integrals: ScalarIntegrals
    jump: Floats  # (c, n_seen + t, n_seen + t): τ ‖u − û‖², without the hidden part of u
    white: Floats  # (c, n_seen d, n_seen d): the whitening of the matrix of u
    force: Floats  # (c, m, n_seen + t, d): of the body force and the temperature
    hidden: Hidden | None
    body_force: Floats  # (d,): its resultant
    temperature: Floats | None  # (c, m, 1, n_L): ΠT


@dataclass(frozen=True)
class CellFields:
    u: Floats  # (c, m, d, n_u)
    L: Floats  # (c, m, s, n_L)
    trace: Floats  # (c, m, d, t)
    temperature: Floats | None  # (c, m, 1, n_L)

    def of_cells(self, cells: CellIndex) -> "CellFields":
        temperature = None if self.temperature is None else self.temperature[cells]
        return CellFields(self.u[cells], self.L[cells], self.trace[cells], temperature)

    def of_total_strain(self, batch: Batch) -> Floats:
        """L without its thermal part: −D^½ ∇S,h(u, û)."""
        if self.temperature is None:
            return self.L
        return self.L - batch.swelling[:, None, :, None] * self.temperature


def condense(batch: Batch, model: Model) -> tuple[Floats, Floats, LocalSolves]:
    """The trace system's matrices (c, t d, t d) and loads (c, m, t d), and what `recover` needs."""
    local, d = local_solves(batch, model), batch.dim
    n, of_u = local.white.shape[1] // d, slice(local.white.shape[1])
    gradient, moduli = local.integrals.gradient, _moduli(batch)
    rows = _stiffness(gradient, gradient[:, :, n:], moduli, local.jump[:, :, n:])
    coupling = local.white @ rows[:, of_u]
    matrices = coupling.mT @ coupling.copy()  # NumPy's symmetric product is slower when thin
    np.subtract(rows[:, of_u.stop :], matrices, out=matrices)
    # Round-off would act like a spring to the ground. It is the same in every cell of a class,
    # so on a fine mesh it would add up.
    cell = batch.shapes.cell
    for view in (matrices, matrices.mT):
        cancel_net_force(view, cell, batch.spaces.trace_spans(cell))
    force = local.force.reshape(*batch.cells.shape, -1)
    return matrices, force[..., of_u.stop :] - force[..., of_u] @ local.white.mT @ coupling, local


def local_solves(batch: Batch, model: Model) -> LocalSolves:
    d, (c, m), n = batch.dim, batch.cells.shape, n_seen(batch.shapes, batch.spaces)
    integrals, jump = scalar_integrals(batch.shapes, batch.spaces)
    jump *= batch.tau[:, None, None]
    moments, resultant = body_force_moments(batch, model)
    force = np.zeros((c, m, integrals.gradient.shape[2], d))
    force[:, :, :n], hidden = moments[:, :, :n], None
    if n < moments.shape[2]:
        hidden, jump = _eliminate_hidden(jump, moments[:, :, n:])
        force -= hidden.response.mT[:, None] @ moments[:, :, n:]

    temperature = temperature_moments(batch, model)
    if temperature is not None:
        orthonormal = temperature @ integrals.orthonormal.mT
        thermal = batch.swelling[:, None, :, None] * orthonormal[:, :, None]
        force += _forces(batch, integrals.gradient, thermal)
        temperature = orthonormal[:, :, None] @ integrals.orthonormal[:, None]

    of_u = integrals.gradient[:, :, :n]
    white = whitening(_stiffness(of_u, of_u, _moduli(batch), jump[:, :n, :n]))
    return LocalSolves(integrals, jump, white, force, hidden, resultant, temperature)


def _weighted(batch: Batch) -> Floats:
    """(c, s, d d): from a gradient to −L."""
    return batch.root_of_d @ voigt.selectors(batch.dim).reshape(-1, batch.dim**2)


def _moduli(batch: Batch) -> Floats:
    """(c, i j, k l): the stiffness between ∂_k u_i and ∂_l u_j."""
    weighted, d = _weighted(batch), batch.dim
    moduli = (weighted.mT @ weighted).reshape(-1, d, d, d, d)
    return moduli.transpose(0, 2, 4, 1, 3).reshape(-1, d * d, d * d)


def _stiffness(left: Floats, right: Floats, moduli: Floats, jump: Floats) -> Floats:
    """(c, a d, b d), from gradients (c, n_L, a or b, d).

    The scalar products come first: they take s times less work than those of L.
    """
    c, _, a, d = left.shape
    left, right = (np.ascontiguousarray(np.moveaxis(own, 3, 1)) for own in (left, right))
    products = (left.mT[:, :, None] @ right[:, None]).reshape(c, d * d, -1)
    blocks = (moduli @ products).reshape(c, d, d, a, -1)
    matrices = np.empty((c, a, d, blocks.shape[-1], d))
    for i in range(d):
        blocks[:, i, i] += jump
        for j in range(d):
            matrices[:, :, i, :, j] = blocks[:, i, j]
    return matrices.reshape(c, a * d, -1)


def _strains(batch: Batch, gradient: Floats, motion: Floats) -> Floats:
    """(c, m, s, n_L): −L in the orthonormal basis, of motions (c, m, d, a)."""
    operator = np.moveaxis(gradient, 3, 1).reshape(len(gradient), -1, gradient.shape[2])
    slopes = expand(motion, operator).reshape(*motion.shape[:2], batch.dim**2, -1)
    return _weighted(batch)[:, None] @ slopes


def _forces(batch: Batch, gradient: Floats, strains: Floats) -> Floats:
    """(c, m, a, d): the transpose of `_strains`."""
    operator = np.moveaxis(gradient, 3, 1).reshape(len(gradient), -1, gradient.shape[2])
    stresses = _weighted(batch).mT[:, None] @ strains
    return expand(stresses.reshape(*strains.shape[:2], batch.dim, -1), operator.mT).mT


def _eliminate_hidden(jump: Floats, force: Floats) -> tuple[Hidden, Floats]:
    """Also what is left of `jump`."""
    n = force.shape[2]
    white = whitening(jump[:, :n, :n])
    coupling = white @ jump[:, :n, n:]
    particular = white.mT[:, None] @ (white[:, None] @ force)
    return Hidden(white.mT @ coupling, particular), jump[:, n:, n:] - coupling.mT @ coupling.copy()


def cancel_net_force(forces: Floats, cell: CellType, spans: Sequence[slice]) -> None:
    """Balance forces (..., t d) on a cell's faces to the last digit, by resetting the first face's.

    Each face's span of unknowns begins with its constant function.
    """
    constants = np.array([span.start for span in spans])[:, None] + np.arange(cell.dim)
    # A constant orthonormal function is 1 on a line or square, and √2 on a triangle.
    unit = np.sqrt([0.5 if face.n_corners == 3 else 1.0 for face in cell.face_types])
    forces[..., : cell.dim] = (-unit[1:] / unit[0]) @ forces[..., constants[1:]]


def recover(batch: Batch, local: LocalSolves, trace: Floats) -> CellFields:
    """u and L from the trace (c, m, t d)."""
    (c, m), d, gradient = batch.cells.shape, batch.dim, local.integrals.gradient
    n, trace = local.white.shape[1] // d, trace.reshape(c, m, -1, d).mT.copy()
    of_trace = _strains(batch, gradient[:, :, n:], trace)
    force = local.force[:, :, :n] - _forces(batch, gradient[:, :, :n], of_trace)
    force -= expand(trace, local.jump[:, :n, n:]).mT
    u = (force.reshape(c, m, -1) @ local.white.mT @ local.white).reshape(c, m, n, d).mT.copy()
    mixed = -expand(
        of_trace + _strains(batch, gradient[:, :, :n], u), local.integrals.orthonormal.mT
    )
    if local.hidden:
        both = np.concatenate([u, trace], axis=3)
        hidden = local.hidden.particular.mT - expand(both, local.hidden.response)
        u = np.concatenate([u, hidden], axis=3)
    if local.temperature is not None:
        mixed += batch.swelling[:, None, :, None] * local.temperature
    return CellFields(u, mixed, trace, local.temperature)
