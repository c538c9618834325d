"""The nodes and elements of Gmsh's format 2.2."""

from collections import defaultdict

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.gmsh.element_types import ElementBlock, element
from hdg_elasticity.formats.gmsh.sections import MshFile
from hdg_elasticity.formats.gmsh.stream import Stream
from hdg_elasticity.reference.cells import CellType


def read_format_2(file: MshFile) -> tuple[Ints, Floats, list[ElementBlock]]:
    """The labels of the nodes, their coordinates, and the elements."""
    if "ParametricNodes" in file.sections:
        raise InputError(
            "parametric nodes are not read in format 2.2: save as 4.1, or with "
            "Mesh.SaveParametric = 0"
        )
    stream = file.stream("Nodes")
    labels, points = stream.labelled_points(stream.count_line())
    stream.finish()
    return labels, points, _elements(file.stream("Elements"))


def _elements(stream: Stream) -> list[ElementBlock]:
    remaining, numbers = stream.count_line(), stream.remaining_ints()
    by_code = defaultdict(list)
    while remaining > 0:
        if len(numbers) < 3:
            raise stream.ended_early()
        if stream.types:  # a record is a header, then elements that start with their label
            (code, count, n_tags), skip = numbers[:3].tolist(), 1
        else:
            (code, n_tags), count, skip = numbers[1:3].tolist(), 1, 0
        width = skip + n_tags + element(code).n_nodes
        if count < 1 or n_tags < 0 or 3 + count * width > len(numbers):
            raise stream.ended_early()
        records = _like_records(numbers, 3 + count * width, slice(1 - skip, 3))
        rows = records[:, 3:].reshape(-1, width)[:, skip:]
        tags = np.zeros((len(rows), 2), dtype=np.int64)  # the group and the entity
        tags[:, :n_tags] = np.abs(rows[:, : min(n_tags, 2)])
        by_code[code].append(np.column_stack([tags, rows[:, n_tags:]]))
        remaining, numbers = remaining - len(rows), numbers[records.size :]
    if remaining or len(numbers):
        raise InputError("$Elements holds more than its count announces")
    return [
        _merge_repeats(element(code).cell, element(code).order, np.concatenate(rows))
        for code, rows in by_code.items()
    ]


def _like_records(numbers: Ints, length: int, header: slice) -> Ints:
    """(records, length): the first record, and those that follow it with the same header."""
    records = numbers[: len(numbers) // length * length].reshape(-1, length)
    window = 16  # it grows, so that types which alternate cost no more than long runs
    while True:
        differs = (records[:window, header] != records[0, header]).any(axis=1)
        if differs.any():
            return records[: differs.argmax()]
        if window >= len(records):
            return records
        window *= 8


def _merge_repeats(cell: CellType | None, order: int, rows: Ints) -> ElementBlock:
    """Format 2.2 repeats an element for each of its groups. Twice in one group is a duplicate."""
    groups, labels = rows[:, 0], rows[:, 2:]
    corners = np.sort(labels[:, : cell.n_corners if cell else 1], axis=1)
    same, first = label_rows(corners)
    is_kept = np.zeros(len(rows), dtype=bool)
    is_kept[first] = True
    if len(np.unique(np.unique(groups, return_inverse=True)[1] * len(rows) + same)) < len(rows):
        is_kept[:], source = True, np.arange(len(rows))
    else:
        source = (np.cumsum(is_kept) - 1)[first[same]]
    members = {tag: source[groups == tag] for tag in np.unique(groups).tolist() if tag}
    entities = rows[is_kept, 1]
    ranked = np.argsort(entities, kind="stable")
    tags, starts = np.unique(entities[ranked], return_index=True)
    of_entity = dict(zip(tags.tolist(), np.split(ranked, starts[1:]), strict=True))
    return ElementBlock(cell, order, labels[is_kept], members, of_entity)
