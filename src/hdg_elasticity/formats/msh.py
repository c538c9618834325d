"""Read Gmsh meshes, formats 2.2 and 4.1.

meshio keeps only one group per entity and fails on some second-order cells, while Gmsh's own
reader needs system libraries and runs any script that it is handed.
"""

import re
import warnings
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.arrays import Floats, Ints, label_rows
from hdg_elasticity.exceptions import InputError
from hdg_elasticity.formats.msh_sections import MshFile, Stream
from hdg_elasticity.formats.text import decode
from hdg_elasticity.mesh.raw import RawBlock, RawGroup, RawMesh, indices_of
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE, CellType

# Gmsh's element type: the cell (None for a point) and its number of nodes.
_ELEMENTS: dict[int, tuple[CellType | None, int]] = {
    15: (None, 1),
    **{1: (LINE, 2), 8: (LINE, 3), 2: (TRIANGLE, 3), 9: (TRIANGLE, 6)},
    **{3: (QUAD, 4), 16: (QUAD, 8), 10: (QUAD, 9), 4: (TET, 4), 11: (TET, 10)},
    **{5: (HEX, 8), 17: (HEX, 20), 12: (HEX, 27), 6: (PRISM, 6), 18: (PRISM, 15), 13: (PRISM, 18)},
    **{7: (PYRAMID, 5), 19: (PYRAMID, 13), 14: (PYRAMID, 14)},
}


@dataclass(frozen=True)
class _Block:
    cell: CellType
    labels: Ints
    rows_of_group: dict[int, Ints]


def read_msh(data: bytes) -> RawMesh:
    file = MshFile(data)
    if file.version.startswith("2"):
        labels, points = _nodes_2(file.stream("Nodes"))
        blocks = _elements_2(file.stream("Elements"))
    elif file.version == "4.1":
        if "PartitionedEntities" in file.sections:
            raise InputError("the mesh is partitioned: save it whole, or in format 2.2")
        labels, points = _nodes_4(file.stream("Nodes"))
        groups = _entities_4(file.stream("Entities")) if "Entities" in file.sections else {}
        blocks = _elements_4(file.stream("Elements"), groups)
    else:
        raise InputError(f"Gmsh format {file.version} is not supported: save as 4.1 or 2.2")

    text = decode(file.sections.get("PhysicalNames", b""))
    entries = re.findall(r'^\s*(\d)\s+(-?\d+)\s+"(.*)"\s*$', text, re.MULTILINE)
    names = {(int(dim), abs(int(tag))): name for dim, tag, name in entries}
    parts = defaultdict(list)
    for index, block in enumerate(blocks):
        for tag, rows in block.rows_of_group.items():
            parts[block.cell.dim, tag].append((index, rows))
    if names and blocks and not parts and file.version != "4.1":
        warnings.warn(
            "the file names groups but no element is in one: Mesh.SaveAll drops them in "
            "format 2.2, so save as 4.1",
            stacklevel=2,
        )
    wanted = [block.labels.ravel() for block in blocks]
    nodes = indices_of(labels, np.concatenate([labels[:0], *wanted]), "node")
    pieces = np.split(nodes, np.cumsum([len(flat) for flat in wanted], dtype=int))
    return RawMesh(
        points,
        [RawBlock(b.cell, n.reshape(b.labels.shape)) for b, n in zip(blocks, pieces, strict=False)],
        [RawGroup(names.get(key) or str(key[1]), key[1], parts[key]) for key in sorted(parts)],
    )


def _element(code: int) -> tuple[CellType | None, int]:
    if code not in _ELEMENTS:
        raise InputError(f"Gmsh element type {code} is not supported: mesh with order 1 or 2")
    return _ELEMENTS[code]


def _nodes_2(stream: Stream) -> tuple[Ints, Floats]:
    nodes = stream.labelled_points(stream.count_line())
    stream.finish()
    return nodes


def _elements_2(stream: Stream) -> list[_Block]:
    remaining, numbers, at = stream.count_line(), stream.remaining_ints().tolist(), 0
    by_code = defaultdict(list)
    while remaining > 0:
        if at + 3 > len(numbers):
            raise stream.ended_early()
        if stream.types:  # a header for a run of elements, each starting with its label
            (code, count, n_tags), skip = numbers[at : at + 3], 1
        else:
            (code, n_tags), count, skip = numbers[at + 1 : at + 3], 1, 0
        at, remaining, length = at + 3, remaining - count, skip + n_tags + _element(code)[1]
        if count < 1 or n_tags < 0 or at + count * length > len(numbers):
            raise stream.ended_early()
        for start in range(at + skip, at + count * length, length):
            group = abs(numbers[start]) if n_tags else 0
            by_code[code].append([group, *numbers[start + n_tags : start + length - skip]])
        at += count * length
    if at != len(numbers):
        raise InputError("$Elements holds more than its count announces")
    return [
        _merge_repeats(cell, np.array(rows))
        for code, rows in by_code.items()
        if (cell := _element(code)[0])
    ]


def _merge_repeats(cell: CellType, rows: Ints) -> _Block:
    """Format 2.2 repeats an element for each of its groups. Twice in one group is a duplicate."""
    groups, labels = rows[:, 0], rows[:, 1:]
    corners = np.sort(labels[:, : cell.n_corners], axis=1)
    element, first = label_rows(corners)
    is_kept = np.zeros(len(rows), dtype=bool)
    is_kept[first] = True
    if len(label_rows(np.column_stack([groups, corners]))[1]) < len(rows):
        is_kept[:], source = True, np.arange(len(rows))
    else:
        source = (np.cumsum(is_kept) - 1)[first[element]]
    members = {tag: source[groups == tag] for tag in np.unique(groups).tolist() if tag}
    return _Block(cell, labels[is_kept], members)


def _entities_4(stream: Stream) -> dict[tuple[int, int], list[int]]:
    groups = {}
    for dim, count in enumerate(stream.ints(4, "size").tolist()):
        for _ in range(count):
            tag = int(stream.ints(1)[0])
            stream.floats(6 if dim else 3)  # the bounding box
            groups[dim, tag] = np.abs(stream.ints(stream.size())).tolist()
            if dim:
                stream.ints(stream.size())  # the bounding entities
    return groups


def _nodes_4(stream: Stream) -> tuple[Ints, Floats]:
    labels, points = [np.zeros(0, dtype=np.int64)], [np.zeros((0, 3))]
    for _ in range(stream.ints(4, "size")[0]):
        (dim, _tag, is_parametric), count = stream.ints(3).tolist(), stream.size()
        width = 3 + dim * is_parametric
        labels.append(stream.ints(count, "size"))
        points.append(stream.floats(count * width).reshape(count, width)[:, :3])
    stream.finish()
    return np.concatenate(labels), np.concatenate(points)


def _elements_4(stream: Stream, groups: dict[tuple[int, int], list[int]]) -> list[_Block]:
    blocks = []
    for _ in range(stream.ints(4, "size")[0]):
        (dim, tag, code), count = stream.ints(3).tolist(), stream.size()
        cell, n_nodes = _element(code)
        labels = stream.ints(count * (1 + n_nodes), "size").reshape(count, 1 + n_nodes)[:, 1:]
        if cell:
            members = {group: np.arange(count) for group in groups.get((dim, tag), [])}
            blocks.append(_Block(cell, labels, members))
    stream.finish()
    return blocks
