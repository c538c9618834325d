"""Turn a file's groups of elements and nodes into groups of cells, faces, edges and points."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Ints, find_rows
from hdg_elasticity.base.notes import note
from hdg_elasticity.mesh.building.node_sets import edges_and_points, faces_of_nodes
from hdg_elasticity.mesh.building.raw import RawGroup, RawMesh
from hdg_elasticity.mesh.connect import face_keys
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.groups import Groups
from hdg_elasticity.mesh.mesh import Mesh

Found = list[tuple[RawGroup, Ints]]  # with its members


def with_groups(mesh: Mesh, raw: RawMesh, first_cell: Mapping[int, int], renumber: Ints) -> Mesh:
    """first_cell: of each block of cells. renumber: the mesh's index of each raw point."""
    faces_of_block = _faces_of_blocks(mesh, raw, renumber)
    _note_strays(mesh, raw, renumber, faces_of_block)
    cells, faces = _cell_groups(raw, first_cell), _face_groups(raw, mesh, renumber, faces_of_block)
    names = dict.fromkeys([*(g.name for g in raw.groups if not g.is_entity), *raw.node_sets])
    unused = tuple(
        name for name in names if name not in cells.members and name not in faces.members
    )
    edges, points = _smaller_groups(raw, mesh, renumber, unused)
    return replace(
        mesh,
        cell_groups=replace(cells, unused=unused),
        face_groups=replace(faces, unused=unused),
        edge_groups=edges,
        point_groups=points,
    )


def _faces_of_blocks(mesh: Mesh, raw: RawMesh, renumber: Ints) -> dict[int, Ints]:
    """For each block of faces, the mesh's index of each element, or -1."""
    blocks = {i: block for i, block in enumerate(raw.blocks) if block.cell.dim == mesh.dim - 1}
    keys = [face_keys(renumber[b.nodes[:, : b.cell.n_corners]], mesh.dim) for b in blocks.values()]
    wanted = np.concatenate([mesh.faces.corners[:0], *keys])
    near = np.flatnonzero(np.isin(mesh.faces.corners[:, -1], wanted[:, -1]))
    faces = np.append(near, -1)[find_rows(mesh.faces.corners[near], wanted)]
    pieces = np.split(faces, np.cumsum([len(rows) for rows in keys], dtype=int))
    return dict(zip(blocks, pieces, strict=False))


def _note_strays(mesh: Mesh, raw: RawMesh, renumber: Ints, faces: Mapping[int, Ints]) -> None:
    centres = []
    for index, block in enumerate(raw.blocks):
        if block.cell.dim < mesh.dim:
            corners = block.nodes[:, : block.cell.n_corners]
            is_off = (renumber[corners] >= len(mesh.points)).any(axis=1)
            strays = corners[faces[index] < 0 if index in faces else is_off]
            centres.append(raw.points[strays].mean(axis=1))
    if count := sum(map(len, centres)):
        at = np.concatenate(centres)[0, : mesh.dim]
        note(
            "left-out",
            f"{count} line or surface element(s) lie on no cell and are left out, such as the one "
            f"at {place(at)}: beams and shells are not solved",
            at,
        )


def _cell_groups(raw: RawMesh, first_cell: Mapping[int, int]) -> Groups:
    found: Found = []
    for group in raw.groups:
        cells = [first_cell[block] + rows for block, rows in group.parts if block in first_cell]
        if cells:
            found.append((group, np.concatenate(cells)))
    return _collect("cell", found)


def _face_groups(raw: RawMesh, mesh: Mesh, renumber: Ints, faces: Mapping[int, Ints]) -> Groups:
    found: Found = []
    defects = {}
    for group in raw.groups:
        parts = [faces[block][rows] for block, rows in group.parts if block in faces]
        if parts:
            members = np.concatenate(parts)
            found.append((group, members[members >= 0]))
            if members.min(initial=0) < 0 and not group.is_entity:
                defects[group.name] = f"{(members < 0).sum()} of its elements are no face of a cell"
    named = {group.name for group, _ in found if not group.is_entity}
    cells = [block.as_cells() for block in raw.blocks if block.cell.dim == mesh.dim]
    sets = {name: nodes for name, nodes in raw.node_sets.items() if name not in named}
    of_set = {name: faces_of_nodes(mesh, cells, nodes, renumber) for name, nodes in sets.items()}
    for name, covered in of_set.items():
        for other in of_set.keys() & raw.gives_way.get(name, ()):
            covered = np.setdiff1d(covered, of_set[other])
        if len(covered):
            found.append((RawGroup(name), covered))
    return replace(_collect("face", found), defects=defects)


def _smaller_groups(
    raw: RawMesh, mesh: Mesh, renumber: Ints, unused: tuple[str, ...]
) -> tuple[Groups, Groups]:
    """Of edges, and of points. A set of nodes counts if it stands for no face."""
    edges: Found = []
    points: Found = []
    for group in raw.groups:
        lines = [
            raw.blocks[block].nodes[rows, :2]
            for block, rows in group.parts
            if raw.blocks[block].cell.dim == 1 and mesh.dim == 3
        ]
        if lines:
            edges.append((group, np.sort(renumber[np.concatenate(lines)], axis=1)))
        if group.nodes is not None:
            points.append((group, renumber[group.nodes]))
    sets = {name: renumber[nodes] for name, nodes in raw.node_sets.items() if name in unused}
    for name, on_edges, others in edges_and_points(mesh, sets):
        edges += [(RawGroup(name), on_edges)] if len(on_edges) else []
        points += [(RawGroup(name), others)] if len(others) else []
    return _on_mesh("edge", edges, mesh), _on_mesh("point", points, mesh)


def _on_mesh(kind: str, found: Found, mesh: Mesh) -> Groups:
    is_vertex = np.zeros(len(mesh.points) + 1, dtype=bool)  # the last stands for all strays
    for block in mesh.blocks if found else ():
        is_vertex[block.corners] = True
    kept: Found = []
    defects = {}
    for group, members in found:
        is_on = is_vertex.take(members, mode="clip").all(axis=tuple(range(1, members.ndim)))
        is_on = np.asarray(is_on)
        kept.append((group, members[is_on]))
        if not is_on.all() and not group.is_entity:
            defects[group.name] = (
                f"{(~is_on).sum()} of its {kind}s are not on the cells; in Gmsh, embed them in "
                "their surface or volume"
            )
    return replace(_collect(kind, kept), defects=defects)


def _collect(kind: str, found: Found) -> Groups:
    members: dict[str, Ints] = {}
    numbers, entities = {}, {}
    for group, indices in found:
        if not group.is_entity:
            both = np.concatenate([members.get(group.name, indices[:0]), indices])
            members[group.name] = np.unique(both, axis=0 if both.ndim > 1 else None)
            if group.number is not None:
                numbers[group.number] = group.name
        elif len(indices) and group.number:
            entities[group.number] = indices
    return Groups(kind, members, numbers, entities=entities)
