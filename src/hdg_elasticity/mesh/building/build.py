"""From raw elements to a checked mesh."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import keeping_notes
from hdg_elasticity.base.values import choice
from hdg_elasticity.mesh.building.merge import representatives
from hdg_elasticity.mesh.building.raw import RawBlock, RawMesh
from hdg_elasticity.mesh.building.raw_groups import with_groups
from hdg_elasticity.mesh.checking.cells import check_jacobians, check_nodes
from hdg_elasticity.mesh.checking.contacts import coincident_faces
from hdg_elasticity.mesh.checking.parts import note_loose_parts
from hdg_elasticity.mesh.checking.shared_faces import check_shared_faces
from hdg_elasticity.mesh.connect import connect
from hdg_elasticity.mesh.geometry.curved import in_one_form
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.geometry.precision import Precision, precision_of
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.cells import CELL_TYPES, CellType


def mesh_from_arrays(
    points: ArrayLike, cells: Mapping[str, ArrayLike], *, merge_nodes: bool = False
) -> Mesh:
    """A checked mesh from coordinates and, by cell type, rows of node indices in Gmsh's order.

    The types are triangle, quadrilateral, tetrahedron, hexahedron, prism and pyramid.
    merge_nodes: whether coincident nodes become one, which joins parts and closes cracks.
    """
    blocks = []
    for name, rows in cells.items():
        cell, nodes = CELL_TYPES[choice(name, "a cell type", CELL_TYPES)], np.asarray(rows)
        if nodes.ndim != 2 or nodes.dtype.kind not in "iu":
            raise InputError(f"the {name} cells must be rows of whole numbers")
        blocks.append(RawBlock(cell, nodes.astype(np.int64)))
    return build_mesh(RawMesh(np.asarray(points, dtype=float), blocks), merge=merge_nodes)


def build_mesh(raw: RawMesh, merge: bool = False) -> Mesh:
    """The elements of the highest dimension are the cells. They are sorted by type."""
    dim = max((block.cell.dim for block in raw.blocks if len(block.nodes)), default=0)
    if dim < 2:
        raise InputError(
            "the mesh has no 2D or 3D cells (once a model has physical groups, Gmsh saves only "
            "those: put the surfaces or volumes in one too)"
        )
    _check_arrays(raw)
    by_type: dict[CellType, list[int]] = {}
    for index, block in enumerate(raw.blocks):
        if block.cell.dim == dim and len(block.nodes):
            by_type.setdefault(block.cell, []).append(index)
    order = [index for indices in by_type.values() for index in indices]
    given = [raw.blocks[index].as_cells() for index in order]
    is_given = _is_used(len(raw.points), [block.nodes for block in given])
    precision = raw.precision or precision_of(raw.points[is_given])
    _check_dimension(raw.points[is_given], dim, precision)
    if merge:
        raw = _with_nodes(raw, representatives(raw.points, given, precision))
        given = [raw.blocks[index].as_cells() for index in order]

    points, rows = in_one_form(raw.points[:, :dim], given, precision)
    is_used, nodes = _is_used(len(points), rows), dict(zip(order, rows, strict=True))
    points, renumber = points[is_used], np.where(is_used, np.cumsum(is_used) - 1, len(is_used))
    cells = [
        (cell, renumber[np.concatenate([nodes[index] for index in indices])])
        for cell, indices in by_type.items()
    ]
    check_nodes(points, cells)
    mesh = replace(connect(points, cells), precision=precision)
    check_shared_faces(mesh, check_jacobians(mesh))
    first_cell = dict(zip(order, np.cumsum([0, *map(len, rows)]), strict=False))
    mesh = replace(mesh, coincident_faces=coincident_faces(mesh, raw.is_conforming))
    with keeping_notes() as notes:
        note_loose_parts(mesh)
        mesh = with_groups(mesh, raw, first_cell, renumber)
    plane = raw.plane if dim == 2 else None
    return replace(mesh, plane=plane, group_source=raw.group_source, notes=tuple(notes))


def _is_used(n_points: int, blocks: Sequence[Ints]) -> Bools:
    is_used = np.zeros(n_points, dtype=bool)
    for nodes in blocks:
        is_used[nodes] = True
    return is_used


def _with_nodes(raw: RawMesh, kept: Ints) -> RawMesh:
    return replace(
        raw,
        blocks=[replace(block, nodes=kept[block.nodes]) for block in raw.blocks],
        groups=[g if g.nodes is None else replace(g, nodes=kept[g.nodes]) for g in raw.groups],
        node_sets={name: kept[nodes] for name, nodes in raw.node_sets.items()},
    )


def _check_arrays(raw: RawMesh) -> None:
    if raw.points.ndim != 2 or raw.points.shape[1] not in (2, 3):
        raise InputError("the points must be rows of 2 or 3 coordinates")
    is_finite = np.isfinite(raw.points)
    for block in raw.blocks:
        name = block.as_cells().cell.name
        strays = block.nodes[(block.nodes < 0) | (block.nodes >= len(raw.points))]
        if len(strays):
            raise InputError(f"a {name} refers to node {strays[0]}, which does not exist")
        if not is_finite.all() and not is_finite[block.nodes].all():
            stray = raw.points[block.nodes[~is_finite[block.nodes].all(axis=2)][0]]
            raise InputError(f"a {name} has a node that is not finite: {place(stray)}")


def _check_dimension(points: Floats, dim: int, precision: Precision) -> None:
    extent = np.ptp(points, axis=0)
    if len(extent) < dim:
        raise InputError("3D cells need points with 3 coordinates")
    gap = min(2 * precision.tolerance(points, extent.max()).max(), 1e-3 * extent.max())
    if len(extent) > dim and extent[2] > gap:
        raise InputError(
            f"this is a surface in 3D (z runs from {points[:, 2].min():g} to "
            f"{points[:, 2].max():g}): a 2D mesh must lie in a plane z = constant, and a solid "
            "needs volume cells"
        )
