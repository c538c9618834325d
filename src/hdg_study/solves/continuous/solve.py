"""Ordinary continuous elements, on a problem with a known solution.

As in HDG, prescribed displacements are projected onto the boundary.
In `einsum`, c is a cell, q a point, a and b basis functions, s and t Voigt components, and i to l
directions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from hdg_elasticity import Problem
from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.exact.manufactured import ExactSolution
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.runtime.memory import require_memory
from hdg_study.solves.continuous.space import Sampled, Space


@dataclass(frozen=True)
class Continuous:
    matrix: sparse.csc_array  # on the free unknowns
    factor: SuperLU
    norms: Callable[[], dict[str, float]]  # of the solution and its errors, as `verify` names them


def solve_continuous(exact: ExactSolution, problem: Problem, degree: int) -> Continuous:
    mesh, d = problem.mesh, problem.mesh.dim
    space, law = Space(mesh, degree), exact.material.law(d, problem.plane)
    # SuperLU's factors, as measured on `quad` and `hex`.
    entries = 11 * space.size * np.log2(space.size) if d == 2 else 35 * space.size ** (4 / 3)
    require_memory(12 * entries, f"continuous elements with {space.size:,} unknowns", "Use fewer.")

    whole = _stiffness(space, law.matrix)
    u, is_held = _prescribed(space, Field("u", d, exact.function("u")))
    load = _load(space, exact, law.matrix, law.expansion) - whole @ u
    matrix = sparse.csc_array(whole[~is_held][:, ~is_held])
    factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    u[~is_held] = factor.solve(load[~is_held])
    return Continuous(matrix, factor, partial(_norms, space, exact, law.root, law.expansion, u))


def _assembled(unknowns: Ints, blocks: Floats, size: int) -> sparse.csr_array:
    """From (c, n) and (c, n, n)."""
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None])
    places = rows.ravel().astype(np.int32), columns.ravel().astype(np.int32)
    return sparse.csr_array((blocks.ravel(), places), shape=(size, size))


def _stiffness(space: Space, hooke: Floats) -> sparse.csr_array:
    d = space.mesh.dim
    tensor = np.einsum("ski,st,tlj->kilj", voigt.selectors(d), hooke, voigt.selectors(d))
    total = sparse.csr_array((space.size, space.size))
    for at in space.in_cells(2 * space.degree - 2 * space.cell.is_simplex):
        c, n = at.nodes.shape
        slopes = at.slopes.reshape(c, n * d, -1)
        products = ((slopes * at.weights[:, None]) @ slopes.mT).reshape(c, n, d, n, d)
        blocks = np.einsum("cakbl,kilj->caibj", products, tensor, optimize=True)
        unknowns = (d * at.nodes[..., None] + np.arange(d)).reshape(c, n * d)
        total += _assembled(unknowns, blocks, space.size)
    return total


def _load(space: Space, exact: ExactSolution, hooke: Floats, expansion: Floats | None) -> Floats:
    d = space.mesh.dim
    force, load = Field("the force", d, exact.function("force")), np.zeros((space.n_nodes, d))
    for at in space.in_cells(2 * space.degree + 2):
        np.add.at(load, at.nodes, _tested(at, force(at.x)))
        if "temperature" in exact.formulas:
            thermal = np.tensordot(hooke, _thermal_strain(exact, expansion, at.x), 1)
            stress = (thermal * at.weights)[voigt.INDEX[d]]
            np.add.at(load, at.nodes, np.einsum("cakq,kicq->cai", at.slopes, stress))
    for at, normals in space.on_faces("loaded"):
        stress = Field("the stress", len(hooke), exact.function("stress"))(at.x)[voigt.INDEX[d]]
        np.add.at(load, at.nodes, _tested(at, (stress * normals).sum(axis=1)))
    return load.ravel()


def _prescribed(space: Space, u: Field) -> tuple[Floats, Any]:
    """The unknowns, zero but on held faces, and which of them are on those."""
    mass = sparse.csr_array((space.n_nodes, space.n_nodes))
    moments, is_held = np.zeros((space.n_nodes, u.size)), np.zeros(space.n_nodes, bool)
    for at, _ in space.on_faces("held"):
        mass += _assembled(at.nodes, (at.values * at.weights[:, None]) @ at.values.mT, len(is_held))
        np.add.at(moments, at.nodes, _tested(at, u(at.x)))
        is_held[at.nodes[np.abs(at.values).max(axis=2) > 1e-9]] = True
    values = np.zeros_like(moments)
    values[is_held] = splu(sparse.csc_array(mass[is_held][:, is_held])).solve(moments[is_held])
    return values.ravel(), is_held.repeat(u.size)


def _tested(at: Sampled, field: Floats) -> Floats:
    """(c, a, d): the integrals of a field (d, c, q) times each basis function."""
    return at.values @ (field * at.weights).transpose(1, 2, 0)


def _thermal_strain(exact: ExactSolution, expansion: Floats | None, x: Floats) -> Any:
    if "temperature" not in exact.formulas or expansion is None:
        return 0.0
    temperature = Field("the temperature", 1, lambda *x: [exact.function("temperature")(*x)])
    return expansion[:, None, None] * temperature(x)


def _norms(
    space: Space, exact: ExactSolution, root: Floats, expansion: Floats | None, solution: Floats
) -> dict[str, float]:
    d, squares = space.mesh.dim, np.zeros(5)
    for at in space.in_cells(2 * space.degree + 6):
        local = solution.reshape(-1, d)[at.nodes]
        u, strain = np.split(exact.u_and_strain(d)(at.x), [d])  # the elastic strain
        gradient = np.einsum("cakq,cai->kicq", at.slopes, local, optimize=True)
        miss = np.tensordot(voigt.selectors(d), gradient, 2) - strain
        miss -= _thermal_strain(exact, expansion, at.x)
        fields = (
            *(u, np.tensordot(root, strain, 1), np.einsum("caq,cai->icq", at.values, local) - u),
            *(np.tensordot(root, miss, 1), np.tensordot(root @ root, miss, 1)),
        )
        squares += [(field**2 * at.weights).sum() for field in fields]
    names = ("norm_u", "norm_L", "error_u", "error_L", "error_stress")
    return dict(zip(names, np.sqrt(squares).tolist(), strict=True))
