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
    response: Floats  # (c, n_seen d, t d): the seen part of u is particular − response û
    particular: Floats  # (c, m, n_seen d)
    hidden: Hidden | None
    load: Floats  # (c, m, t d): the body force, condensed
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


def condense(batch: Batch, model: Model) -> tuple[Floats, LocalSolves]:
    """The matrices (c, t d, t d) of the trace system, and what is needed to recover u and L."""
    local, mixed, jump, coupling = _eliminate(batch, model)
    matrices = mixed.mT @ mixed
    _add_to_components(matrices, jump)
    matrices -= coupling.mT @ coupling.copy()  # NumPy's symmetric product is slower when thin
    # Round-off would act like a spring to the ground. It is the same in every cell of a class,
    # so on a fine mesh it would add up.
    cell = batch.shapes.cell
    for view in (matrices, matrices.mT):
        cancel_net_force(view, cell, batch.spaces.trace_spans(cell))
    return matrices, local


def local_solves(batch: Batch, model: Model) -> LocalSolves:
    return _eliminate(batch, model)[0]


def _eliminate(batch: Batch, model: Model) -> tuple[LocalSolves, Floats, Floats, Floats]:
    """Also M, J and Y, with which the condensed matrix is Mᵀ M + J − Yᵀ Y."""
    d, (c, m), n = batch.dim, batch.cells.shape, n_seen(batch.shapes, batch.spaces)
    integrals, jump = scalar_integrals(batch.shapes, batch.spaces)
    jump *= batch.tau[:, None, None]
    moments, resultant = body_force_moments(batch, model)
    force = np.zeros((c, m, integrals.gradient.shape[2], d))
    force[:, :, :n], hidden = moments[:, :, :n], None
    if n < moments.shape[2]:
        hidden, jump = _eliminate_hidden(jump, moments[:, :, n:])
        force -= hidden.response.mT[:, None] @ moments[:, :, n:]

    weighted = batch.root_of_d @ voigt.selectors(d).reshape(-1, d * d)
    mixed = integrals.gradient.reshape(c, 1, -1, d) @ weighted.reshape(c, -1, d, d)
    mixed = mixed.reshape(c, -1, d * jump.shape[1])  # (c, s n_L, (n_seen + t) d): −L
    temperature = temperature_moments(batch, model)
    if temperature is not None:
        orthonormal = (temperature @ integrals.orthonormal.mT)[:, :, None]
        thermal = (batch.swelling[:, None, :, None] * orthonormal).reshape(c, m, -1)
        force += (thermal @ mixed).reshape(force.shape)
        temperature = orthonormal @ integrals.orthonormal[:, None]

    rows_of_u = mixed[..., : d * n].mT @ mixed
    _add_to_components(rows_of_u, jump[:, :n])
    white = whitening(rows_of_u[..., : d * n])
    coupling = white @ rows_of_u[..., d * n :]
    on_u = force[:, :, :n].reshape(c, m, -1) @ white.mT
    load = force[:, :, n:].reshape(c, m, -1) - on_u @ coupling
    local = LocalSolves(
        integrals, white.mT @ coupling, on_u @ white, hidden, load, resultant, temperature
    )
    return local, mixed[..., d * n :], jump[:, n:, n:], coupling


def _eliminate_hidden(jump: Floats, force: Floats) -> tuple[Hidden, Floats]:
    """Also what is left of `jump`."""
    n = force.shape[2]
    white = whitening(jump[:, :n, :n])
    coupling = white @ jump[:, :n, n:]
    particular = white.mT[:, None] @ (white[:, None] @ force)
    return Hidden(white.mT @ coupling, particular), jump[:, n:, n:] - coupling.mT @ coupling.copy()


def _add_to_components(matrices: Floats, scalar: Floats) -> None:
    d = matrices.shape[1] // scalar.shape[1]
    for component in range(d):
        matrices[:, component::d, component::d] += scalar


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
    (c, m), d = batch.cells.shape, batch.dim
    u = local.particular - trace @ local.response.swapaxes(1, 2)
    both = np.concatenate([u, trace], axis=2).reshape(c, m, -1, d).swapaxes(2, 3).copy()
    operator = np.moveaxis(local.integrals.gradient, 3, 1).reshape(c, -1, both.shape[-1])
    gradient = expand(both, operator).reshape(c, m, d * d, -1)
    gradient = expand(gradient, local.integrals.orthonormal.mT)  # in the basis of L
    weighted = batch.root_of_d @ voigt.selectors(d).reshape(-1, d * d)
    u, trace = np.split(both, [u.shape[2] // d], axis=3)
    if local.hidden:
        hidden = local.hidden.particular.mT - expand(both, local.hidden.response)
        u = np.concatenate([u, hidden], axis=3)
    mixed = -weighted[:, None] @ gradient
    if local.temperature is not None:
        mixed += batch.swelling[:, None, :, None] * local.temperature
    return CellFields(u, mixed, trace, local.temperature)
