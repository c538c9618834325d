"""Write a mesh for Gmsh, with its curved cells, groups and entity numbers."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Ints, find_rows
from hdg_elasticity.formats.gmsh.element_types import CODES, POINT
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import CellBlock, Groups, Mesh
from hdg_elasticity.reference.cells import LINE, CellType
from hdg_elasticity.reference.nodes import corner_weights, node_symmetries
from hdg_elasticity.reference.rules import centre_rule
from hdg_elasticity.runtime.atomic import atomic_path

Element = tuple[int, list[int]]  # Gmsh's type, and the nodes


def write_msh(path: str | os.PathLike[str], mesh: Mesh) -> None:
    """Format 2.2, with positive cells. If they have no group, they get one called "body"."""
    cells = mesh.cell_groups
    if not cells.members:
        cells = cells.plus("body", np.arange(mesh.n_cells))
    in_cells = [element for block in mesh.blocks for element in _cells(mesh, block)]
    kinds: list[tuple[int, Groups, Callable[[tuple[int, ...]], Element]]] = [
        (mesh.dim, cells, lambda cell: in_cells[cell[0]]),
        (mesh.dim - 1, mesh.face_groups, lambda face: _face(mesh, face[0])),
        (1, mesh.edge_groups, lambda ends: (CODES[LINE][0][0], list(ends))),
        (0, mesh.point_groups, lambda point: (POINT, list(point))),
    ]
    names, elements = [], []
    spare = max(number for _, groups, _ in kinds for number in (0, *groups.numbers))
    for dim, groups, element_of in kinds:
        tags: dict[tuple[int, ...], list[int]] = defaultdict(list)
        tags |= {(cell,): [] for cell in range(mesh.n_cells)} if groups is cells else {}
        for name, members in groups.members.items():
            tag = groups.number_of(name) or (spare := spare + 1)
            names.append(f'{dim} {tag} "{name}"')
            for member in _keys(members):
                tags[member].append(tag)
        entity = {key: n for n, members in groups.entities.items() for key in _keys(members)}
        # Gmsh repeats an element for each of its groups.
        for member in dict.fromkeys([*tags, *entity]):
            code, nodes = element_of(member)
            own, labels = tags[member] or [0], " ".join(str(node + 1) for node in nodes)
            elements += [f"{code} 2 {tag} {entity.get(member, own[0])} {labels}" for tag in own]

    points = np.pad(mesh.points, ((0, 0), (0, 3 - mesh.dim))).tolist()
    sections = {
        "PhysicalNames": names,
        "Nodes": [f"{i} {x:.16e} {y:.16e} {z:.16e}" for i, (x, y, z) in enumerate(points, start=1)],
        "Elements": [f"{i} {element}" for i, element in enumerate(elements, start=1)],
    }
    with atomic_path(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n")
        for title, lines in sections.items():
            file.write("\n".join([f"${title}", str(len(lines)), *lines, f"$End{title}\n"]))


def _keys(members: Ints) -> Iterator[tuple[int, ...]]:
    return map(tuple, np.reshape(members, (len(members), -1 if len(members) else 1)).tolist())


def _cells(mesh: Mesh, block: CellBlock) -> list[Element]:
    cell, nodes = block.cell, block.nodes
    is_mirrored = Mapping(cell, mesh.points[nodes], centre_rule(cell)).det < 0
    mirror = node_symmetries(cell, block.order)[(cell.symmetries == cell.mirror).all(axis=1)][0]
    rows = np.where(is_mirrored, nodes[:, mirror], nodes).tolist()
    return [(CODES[cell][0][block.order - 1], row) for row in rows]


def _face(mesh: Mesh, face: int) -> Element:
    cell, local = mesh.faces.cells[face, 0], int(mesh.faces.local[face, 0])
    block = next(block for block in reversed(mesh.blocks) if block.first <= cell)
    nodes = block.nodes[cell - block.first, _face_nodes(block.cell, block.order, local)]
    return CODES[block.cell.face_types[local]][0][block.order - 1], nodes.tolist()


@cache
def _face_nodes(cell: CellType, order: int, face: int) -> Ints:
    wanted = corner_weights(cell.face_types[face], order) @ cell.vertices[list(cell.faces[face])]
    own = corner_weights(cell, order) @ cell.vertices
    return find_rows(*(np.rint(60 * xi).astype(np.int64) for xi in (own, wanted)))
