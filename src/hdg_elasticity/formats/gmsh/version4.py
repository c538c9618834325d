"""The nodes and elements of Gmsh's format 4.1."""

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.gmsh.element_types import ElementBlock, element
from hdg_elasticity.formats.gmsh.sections import MshFile
from hdg_elasticity.formats.gmsh.stream import Stream


def read_format_4(file: MshFile) -> tuple[Ints, Floats, list[ElementBlock]]:
    """The labels of the nodes, their coordinates, and the elements."""
    if "PartitionedEntities" in file.sections:
        raise InputError("the mesh is partitioned: save it whole, or in format 2.2")
    groups = _entities(file.stream("Entities")) if "Entities" in file.sections else {}
    return *_nodes(file.stream("Nodes")), _elements(file.stream("Elements"), groups)


def _entities(stream: Stream) -> dict[tuple[int, int], list[int]]:
    groups = {}
    for dim, count in enumerate(stream.ints(4, "size").tolist()):
        for _ in range(count):
            tag = int(stream.ints(1)[0])
            stream.floats(6 if dim else 3)  # the bounding box
            groups[dim, tag] = np.abs(stream.ints(stream.size())).tolist()
            if dim:
                stream.ints(stream.size())  # the bounding entities
    stream.finish()
    return groups


def _nodes(stream: Stream) -> tuple[Ints, Floats]:
    labels, points = [np.zeros(0, dtype=np.int64)], [np.zeros((0, 3))]
    for _ in range(stream.ints(4, "size")[0]):
        (dim, _tag, is_parametric), count = stream.ints(3).tolist(), stream.size()
        width = 3 + dim * is_parametric
        labels.append(stream.ints(count, "size"))
        points.append(stream.floats(count * width).reshape(count, width)[:, :3])
    stream.finish()
    return np.concatenate(labels), np.concatenate(points)


def _elements(stream: Stream, groups: dict[tuple[int, int], list[int]]) -> list[ElementBlock]:
    blocks = []
    for _ in range(stream.ints(4, "size")[0]):
        (dim, tag, code), count = stream.ints(3).tolist(), stream.size()
        kind = element(code)
        width = 1 + kind.n_nodes
        labels = stream.ints(count * width, "size").reshape(count, width)[:, 1:]
        rows = np.arange(count)
        members = dict.fromkeys(groups.get((dim, tag), []), rows)
        blocks.append(ElementBlock(kind.cell, kind.order, labels, members, {tag: rows}))
    stream.finish()
    return blocks
