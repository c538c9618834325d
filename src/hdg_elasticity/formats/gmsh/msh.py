"""Read Gmsh meshes, formats 2.2 and 4.1.

meshio keeps only one group per entity and fails on some second-order cells, while Gmsh's own
reader needs system libraries and runs any script that it is handed.
"""

import re

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import decode
from hdg_elasticity.formats.gmsh.element_types import ElementBlock
from hdg_elasticity.formats.gmsh.sections import MshFile
from hdg_elasticity.formats.gmsh.version2 import read_format_2
from hdg_elasticity.formats.gmsh.version4 import read_format_4
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup, RawMesh, indices_of

_NAME = re.compile(r'\s*([0-3])\s+(-?\d+)\s+(?:"(.*)"|([^"]*?))\s*')


def read(source: Source) -> RawMesh:
    file = MshFile(source.data)
    if not file.version.startswith("2") and file.version != "4.1":
        raise InputError(f"Gmsh format {file.version} is not supported: save as 4.1 or 2.2")
    labels, points, blocks = (read_format_4 if file.version == "4.1" else read_format_2)(file)
    if file.sections.get("Periodic", b"").strip(b" \r\n0\0"):
        note(
            "model-differs",
            "the periodic links of the file are not applied: its sides get only the conditions "
            "that you give them",
        )

    names = _names(file)
    in_groups = {(b.cell.dim if b.cell else 0, tag) for b in blocks for tag in b.rows_of_group}
    if names and blocks and not in_groups and file.version != "4.1":
        note(
            "left-out",
            "the file names groups but no element is in one: Mesh.SaveAll drops them in "
            "format 2.2, so save as 4.1",
        )
    names = {key: names.get(key) or str(key[1]) for key in sorted({*names, *in_groups})}
    _note_namesakes(names)
    return _raw_mesh(labels, points, blocks, names)


def _raw_mesh(
    labels: Ints, points: Floats, blocks: list[ElementBlock], names: dict[tuple[int, int], str]
) -> RawMesh:
    wanted = [block.labels.ravel() for block in blocks]
    nodes = indices_of(labels, np.concatenate([labels[:0], *wanted]), "node")
    pieces = np.split(nodes, np.cumsum([len(flat) for flat in wanted], dtype=int))

    groups = {key: RawGroup(name, key[1]) for key, name in names.items()}
    entities: dict[tuple[int, int], RawGroup] = {}
    elements: list[RawBlock] = []
    for block, piece in zip(blocks, pieces, strict=False):
        dim = block.cell.dim if block.cell else 0
        for known, rows_of in ((groups, block.rows_of_group), (entities, block.rows_of_entity)):
            for tag, rows in rows_of.items():
                group = known.setdefault((dim, tag), RawGroup("", tag, is_entity=True))
                if block.cell:
                    group.parts.append((len(elements), rows))
                else:
                    earlier = piece[:0] if group.nodes is None else group.nodes
                    group.nodes = np.append(earlier, piece[rows])
        if block.cell:
            elements.append(RawBlock(block.cell, piece.reshape(block.labels.shape), block.order))
    return RawMesh(points, elements, [*groups.values(), *entities.values()])


def _names(file: MshFile) -> dict[tuple[int, int], str]:
    """By dimension and tag."""
    names = {}
    for line in decode(file.sections.get("PhysicalNames", b"")).split("\n"):
        if entry := _NAME.fullmatch(line):
            names[int(entry[1]), abs(int(entry[2]))] = entry[3] or entry[4]
        elif line.strip() and not line.strip().isdigit():  # a count
            note(
                "left-out",
                f"the line {line[:60]!r} of $PhysicalNames is left out: it should hold a "
                "dimension, a number and a quoted name",
            )
    return names


def _note_namesakes(names: dict[tuple[int, int], str]) -> None:
    first: dict[tuple[int, str], int] = {}
    for (dim, tag), name in names.items():
        if first.setdefault((dim, name), tag) != tag:
            note(
                "group-renamed",
                f"the groups {first[dim, name]} and {tag} are both called '{name}', and are "
                "read as one: rename one to keep them apart",
            )
