"""Read the mesh, sets and surfaces of an input file.

meshio lacks the plane elements and the surfaces, and merges instances without a word.
"""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.assembly import LABELS, assemble
from hdg_elasticity.formats.abaqus.cards import folded, read_cards
from hdg_elasticity.formats.abaqus.element_types import SIDES
from hdg_elasticity.formats.abaqus.elements import Elements, read_elements
from hdg_elasticity.formats.abaqus.loads import loaded_faces
from hdg_elasticity.formats.abaqus.model_notes import note_differences
from hdg_elasticity.formats.abaqus.nodes import read_nodes
from hdg_elasticity.formats.abaqus.sets import Sets
from hdg_elasticity.formats.abaqus.supports import nodal_places
from hdg_elasticity.formats.abaqus.surfaces import SLOTS, Surfaces
from hdg_elasticity.formats.common.nodal_places import wider_supports
from hdg_elasticity.formats.common.notes import common_plane
from hdg_elasticity.formats.common.sides import add_side
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup, RawMesh

_PLANES = {"stress": "stress", "shell": "stress", "membrane": "stress", "strain": "strain"}


def read(source: Source) -> RawMesh:
    assembly = assemble(read_cards(source))
    if len(assembly.instances) > 1:  # they repeat their parts
        source.require_room(sum(len(row) for _, card in assembly.cards for row in card.rows) * 2)
    labels, points, precision = read_nodes(assembly)
    if not len(labels):
        raise InputError("there is no *Node: this is no Abaqus or CalculiX file with a mesh")
    elements = read_elements(assembly, labels, points)
    sets = Sets(assembly, labels, elements)
    places = nodal_places(sets)
    blocks, groups, node_sets = _groups(sets, Surfaces(sets), places)
    note_differences(sets)
    planes = {_PLANES.get(kind.family) for kind in elements.types if elements.dim == 2}
    raw = RawMesh(points, blocks, groups, node_sets, common_plane(planes), precision=precision)
    held = [
        name
        for name in places
        if name.startswith("boundary") and node_sets.get(name) is places[name]
    ]
    raw = replace(raw, gives_way=wider_supports(held))
    return _with_instances(raw, sets) if len(assembly.instances) > 1 else raw


def _with_instances(raw: RawMesh, sets: Sets) -> RawMesh:
    """The cells of each are a group, unless a set has its name."""
    elements, groups = sets.elements, list(raw.groups)
    names = [prefix[:-1] for prefix in sets.assembly.instances]
    cells = [b for b, block in enumerate(elements.blocks) if block.cell.dim == elements.dim]
    for index, name in enumerate(names):
        parts = [(b, np.flatnonzero(elements.labels[b] // LABELS == index)) for b in cells]
        if folded(name) not in sets.members["elset"]:
            groups.append(RawGroup(name, parts=[part for part in parts if len(part[1])]))
    listed = ", ".join(names[:5]) + ", …" * (len(names) > 5)
    return replace(raw, groups=groups, context=f"with its several instances ({listed}) in place, ")


def _groups(
    sets: Sets, surfaces: Surfaces, places: dict[str, Ints]
) -> tuple[list[RawBlock], list[RawGroup], dict[str, Ints]]:
    """Where names of face groups clash, a surface comes first, then elements, nodes, loads."""
    elements, blocks = sets.elements, list(sets.elements.blocks)
    groups, node_sets = [], {}
    taken: dict[str, Ints] = {}  # the corners of each face group

    def corners(parts: list[tuple[int, Ints]]) -> Ints:
        nodes = [blocks[b].nodes[rows, : blocks[b].cell.n_corners].ravel() for b, rows in parts]
        return np.unique(np.concatenate([sets.node_labels[:0], *nodes]))

    def free_name(name: str, kind: str, nodes: Ints) -> str:
        if name in taken:
            everywhere = corners(
                [(b, np.arange(len(own))) for b, own in enumerate(elements.labels)]
            )
            if np.isin(np.setxor1d(nodes, taken[name]), everywhere).any():
                note(
                    "group-renamed",
                    f"the name '{name}' is used twice: the second is called '{name}.{kind}'",
                )
                name = f"{name}.{kind}"
        taken.setdefault(name, nodes)
        return name

    def add_nodes(name: str, kind: str, labels: Ints) -> None:
        nodes = np.flatnonzero(np.isin(sets.node_labels, labels))
        node_sets[free_name(name, kind, nodes)] = nodes

    for (is_nodal, key), surface in sorted(surfaces.found.items(), key=lambda item: item[0][0]):
        if is_nodal:
            add_nodes(sets.name("surface", key), "nodes", surface.members)
        else:
            groups.append(_side_group(sets.name("surface", key), surface.members, elements, blocks))
            taken[groups[-1].name] = corners(groups[-1].parts)
    for key, labels in sets.members["elset"].items():
        if key not in sets.internal or key not in surfaces.helpers:
            parts = elements.parts(labels)
            faces = [part for part in parts if blocks[part[0]].cell.dim == elements.dim - 1]
            others = [part for part in parts if blocks[part[0]].cell.dim != elements.dim - 1]
            if faces:
                name = free_name(sets.name("elset", key), "elset", corners(faces))
                groups.append(RawGroup(name, parts=faces))
            groups.append(RawGroup(sets.name("elset", key), parts=others))
    for key, labels in sets.members["nset"].items():
        add_nodes(sets.name("nset", key), "nset", labels)
    for name, members in loaded_faces(surfaces).items():
        group = _side_group(name, members, elements, blocks)
        groups.append(replace(group, name=free_name(name, "load", corners(group.parts))))
    for name, nodes in places.items():
        node_sets[free_name(name, "load", nodes)] = nodes
    return blocks, groups, node_sets


def _side_group(name: str, faces: Ints, elements: Elements, blocks: list[RawBlock]) -> RawGroup:
    group = RawGroup(name)
    for side in np.unique(faces % SLOTS).tolist():
        for block, rows in elements.parts(faces[faces % SLOTS == side] // SLOTS):
            if side:
                add_side(blocks, group, block, rows, SIDES[blocks[block].cell][side - 1])
            else:
                group.parts.append((block, rows))
    return group
