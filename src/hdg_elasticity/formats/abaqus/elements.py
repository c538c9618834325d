"""The elements, and their labels."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.assembly import Assembly
from hdg_elasticity.formats.abaqus.cards import Card
from hdg_elasticity.formats.abaqus.element_types import MID_NODES, ElementType, element_type
from hdg_elasticity.formats.common.node_orders import ordered_block, orders_with
from hdg_elasticity.formats.common.notes import note_left_out
from hdg_elasticity.mesh.building.raw import RawBlock, indices_of
from hdg_elasticity.reference.cells import LINE, CellType

_FULL_LINE = 16  # entries


@dataclass
class Elements:
    blocks: list[RawBlock] = field(default_factory=list)
    types: list[ElementType] = field(default_factory=list)
    labels: list[Ints] = field(default_factory=list)
    of_card: dict[tuple[str, int], Ints] = field(default_factory=dict)  # labels, by prefix and id

    @cached_property
    def dim(self) -> int:
        return max((block.cell.dim for block in self.blocks), default=0)

    def parts(self, labels: Ints) -> list[tuple[int, Ints]]:
        found = [np.flatnonzero(np.isin(own, labels)) for own in self.labels]
        return [(block, rows) for block, rows in enumerate(found) if len(rows)]


def read_elements(assembly: Assembly, node_labels: Ints, points: Floats) -> Elements:
    elements, skipped = Elements(), Counter[str]()
    runs: list[tuple[ElementType, list[Ints]]] = []  # like cards form one block
    latest: dict[CellType, tuple[tuple[ElementType, int], list[Ints]]] = {}
    for prefix, card in assembly.having("element"):
        with card.located():
            name = card.option("type").upper().replace(" ", "")
            kind = element_type(name)
            if kind and assembly.is_mesh(prefix):
                words, width = _table(card, kind)
                table = assembly.labels(prefix, words).reshape(-1, width)
                if kind.cell not in latest or latest[kind.cell][0] != (kind, width):
                    runs.append((kind, []))
                    latest[kind.cell] = (kind, width), runs[-1][1]
                latest[kind.cell][1].append(table)
                elements.of_card[prefix, id(card)] = table[:, 0]
            elif kind and kind.cell.dim > 1:
                raise InputError(f"{name} elements lie outside all instances: move them into one")
            else:
                skipped[name] += len(card.rows)
                firsts = [row[0] for row in card.rows]
                elements.of_card[prefix, id(card)] = assembly.labels(prefix, firsts)
    note_left_out(skipped, "elements", "point masses, springs and connectors are not solved")

    for kind, pieces in runs:
        if len(table := np.concatenate(pieces)):
            nodes = indices_of(node_labels, table[:, 1:], "node", assembly.shown)
            elements.blocks.append(_block(kind.cell, nodes, points))
            elements.types.append(kind)
            elements.labels.append(table[:, 0])
    labels = np.concatenate([node_labels[:0], *elements.labels])
    indices_of(labels, labels[:0], "element", assembly.shown)  # none may be defined twice
    return elements


def _table(card: Card, kind: ElementType) -> tuple[list[str], int]:
    """Rows of a label, then nodes, and their width. An element may go on over several lines."""
    width, start = 1 + _node_count(card, kind), 0
    words: list[str] = []
    surplus = []
    for row in card.rows:
        is_own_line = (len(words) - start) % _FULL_LINE == 0  # or else the last one was short
        words += filter(None, row)
        if extra := words[start + width :]:
            if kind.family != "beam":  # whose further node only orients its section
                if not is_own_line and set(extra) != {"0"}:
                    raise InputError(
                        f"element {words[start]} lacks nodes or has too many: {kind.name} is read "
                        f"with {width - 1}"
                    )
                surplus.append(words[start])
            del words[start + width :]
        start = len(words) if len(words) - start == width else start
    if surplus:
        note(
            "left-out",
            f"{card.where}: {kind.name} is read with {width - 1} nodes, and the surplus fields of "
            f"{len(surplus)} element(s) are ignored, as of element {surplus[0]}",
        )
    if start < len(words):
        raise InputError(f"element {words[start]} lacks nodes: the file is truncated or damaged")
    return words, width


def _node_count(card: Card, kind: ElementType) -> int:
    """Gmsh writes the cells that have no type here under the name of the first-order one."""
    words: list[str] = []
    for row in card.rows:
        words += filter(None, row)
        if row[-1] or len(row) <= _FULL_LINE:
            break
    while words[-1:] == ["0"]:  # some writers pad their lines
        words.pop()
    count = len(words) - 1
    is_first_order = kind.n_nodes == kind.cell.n_corners and kind.family != "beam"
    is_longer = is_first_order or kind.name.startswith("C3D15V")
    return count if is_longer and orders_with(kind.cell, count) else kind.n_nodes


def _block(cell: CellType, nodes: Ints, points: Floats) -> RawBlock:
    if cell is LINE and nodes.shape[1] == 3:  # the middle node comes second, but not always
        return ordered_block(cell, nodes, points, others=[RawBlock(cell, nodes[:, [0, 2, 1]])])
    return ordered_block(cell, nodes, points, MID_NODES.get(cell))
