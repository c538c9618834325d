"""Refuse cells that are repeated, degenerate, flat or tangled. Either orientation is fine."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import Mapping, place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import complete_order, reference_nodes
from hdg_elasticity.reference.rules import Rule, pull_inside, quadrature


def check_nodes(points: Floats, cells: Sequence[tuple[CellType, Ints]]) -> None:
    """No cell is listed twice, or has a node twice."""
    for cell, nodes in cells:
        corners = np.sort(nodes[:, : cell.n_corners], axis=1)
        labels, first = label_rows(corners)
        for is_faulty, fault, remedy in (
            (first[labels] != np.arange(len(nodes)), "duplicate cell(s)", "list each cell once"),
            (
                (np.diff(corners) == 0).any(axis=1),
                "degenerate cell(s) with one node twice",
                "give each as the simpler cell that it is, or mesh again",
            ),
        ):
            if is_faulty.any():
                where = place(points[corners[is_faulty.argmax()]].mean(axis=0))
                raise InputError(
                    f"{is_faulty.sum()} {fault}, such as the {cell.name} at {where}: {remedy}"
                )


def check_jacobians(mesh: Mesh) -> Ints:
    """Returns the sign of each cell's."""
    signs = jacobian_signs(mesh)
    tangled = np.flatnonzero(signs == 0)
    if not len(tangled):
        return signs
    block = next(block for block in reversed(mesh.blocks) if block.first <= tangled[0])
    remedy = "Check the order of its nodes, or mesh again"
    if jacobian_signs(mesh.straightened())[tangled].all():
        remedy = (
            "Only the curving is at fault: in Gmsh, set Mesh.HighOrderOptimize = 1, or refine "
            "where the boundary bends (Mesh.MeshSizeFromCurvature)"
        )
    raise InputError(
        f"{len(tangled)} of {mesh.n_cells} cells cannot be used. The {block.cell.name} at "
        f"{place(mesh.cell_centres[tangled[0]])} is tangled or flat: its Jacobian vanishes or "
        f"changes sign. {remedy}"
    )


def jacobian_signs(mesh: Mesh) -> Ints:
    """For each cell 1 or −1, or 0 if its Jacobian vanishes or changes sign."""
    signs = np.zeros(mesh.n_cells, dtype=np.int64)
    for block in mesh.blocks:
        cell = block.cell
        for rows, x in mesh.shapes(block, np.arange(len(block.nodes))):
            x -= x[:, :1].copy()
            det = Mapping(cell, x, sample_points(cell, complete_order(cell, x.shape[1]))).det
            floor = 1e-13 * np.abs(x).reshape(len(x), -1).max(axis=1) ** cell.dim
            signs[block.first + rows] = 1 * (det.min(axis=1) > floor) - (det.max(axis=1) < -floor)
    return signs


@cache
def sample_points(cell: CellType, order: int) -> Rule:
    """Where the Jacobian is checked."""
    order = max(2, order)
    # Not quite at the nodes: a quarter-point cell at a crack tip is singular there.
    near_nodes = pull_inside(cell, reference_nodes(cell, order), 0.999)
    return Rule(np.concatenate([near_nodes, quadrature(cell, 2 * order).points[0]])[None])
