"""Groups from sets, and from the places of supports and loads. Their values are not read."""

from collections import Counter, defaultdict

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.formats.common.notes import note, note_left_out
from hdg_elasticity.formats.common.sides import add_side
from hdg_elasticity.formats.nastran.entries import Entry
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup
from hdg_elasticity.reference.cells import TET, CellType, Corners

_NOT_READ = ("SET", "SET1", "SET3", "BSURF", "BSURFS", "SURF")


def node_sets(entries: list[Entry], grids: Ints) -> dict[str, Ints]:
    listed: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.name == "SPC":  # one or two of a GRID, its components and a value
            lists = [(f"spc_{{}}_{_components(entry, i + 1)}", slice(i, i + 1)) for i in (1, 4)]
        elif entry.name == "SPC1":
            lists = [(f"spc_{{}}_{_components(entry, 1)}", slice(2, None))]
        elif entry.name == "FORCE":
            lists = [("force_{}", slice(1, 2))]
        else:
            lists = [("set_{}", slice(2, None))] if _is_set_of("GRID", entry) else []
        for name, fields in lists:
            if any(entry.fields[fields]):
                listed[name.format(entry.integer(0))].append(_only(entry, fields))
    return {name: _members(some, grids) for name, some in listed.items()}


def element_sets(entries: list[Entry], elements: list[Ints]) -> list[RawGroup]:
    """elements: the labels of each block."""
    groups, skipped = [], Counter[str]()
    for entry in entries:
        if _is_set_of("ELEM", entry):
            found = enumerate(_members([_only(entry, slice(2, None))], own) for own in elements)
            parts = [part for part in found if len(part[1])]
            groups.append(RawGroup(f"set_{entry.integer(0)}", parts=parts))
        elif entry.name in _NOT_READ and not _is_set_of("GRID", entry):
            skipped[entry.name] += 1
    note_left_out(skipped, "sets", "only a SET3 of GRID or ELEM becomes a group")
    return groups


def pressed_faces(
    entries: list[Entry], tables: list[Ints], blocks: list[RawBlock]
) -> list[RawGroup]:
    """The faces of solids under each set of PLOAD4, which are appended to `blocks`.

    tables: for each block, rows of an element's label, its property and its GRIDs.
    """
    loads = [entry for entry in entries if entry.name == "PLOAD4"]
    if not loads or all(block.cell.dim < 3 for block in blocks):
        return []
    home = {
        label: (block, row)
        for block, table in enumerate(tables)
        if blocks[block].cell.dim == 3
        for row, label in enumerate(table[:, 0].tolist())
    }
    found: dict[int, dict[tuple[int, Corners], list[int]]] = defaultdict(lambda: defaultdict(list))
    unclear: dict[int, Entry] = {}
    for entry in loads:
        sides = []
        if entry.integer(1) in home:
            block, row = home[entry.integer(1)]
            sides = _sides(blocks[block].cell, tables[block][row, 2:].tolist(), entry)
        if len(sides) == 1:
            found[entry.integer(0)][block, sides[0]].append(row)
        else:
            unclear.setdefault(entry.integer(0), entry)
    for number, entry in unclear.items():
        note(f"{entry.where}: this PLOAD4 names no one face of a solid: pload_{number} is left out")
    groups = []
    for number in sorted(found.keys() - unclear.keys()):
        groups.append(RawGroup(f"pload_{number}"))
        for (block, side), rows in found[number].items():
            add_side(blocks, groups[-1], block, np.array(rows), side)
    return groups


def _sides(cell: CellType, grids: list[int], load: Entry) -> list[Corners]:
    """Two GRIDs give a quadrilateral's diagonal. A tetrahedron's second lies off the face."""
    if load.fields[6:7] == ["THRU"]:
        return []
    first, second, sides = load.integer(6), load.integer(7), []
    for side in cell.faces:
        own = [grids[corner] for corner in side]
        if cell is TET:
            fits = second in grids[:4] and second not in own
        elif len(side) == 4:
            fits = {first, second} in ({own[0], own[2]}, {own[1], own[3]})
        else:
            fits = first in own and second in (0, *own)
        sides += [side] * fits
    return sides


def _is_set_of(kind: str, entry: Entry) -> bool:
    return entry.name == "SET3" and entry.fields[1].startswith(kind)


def _components(entry: Entry, index: int) -> str:
    return "".join(sorted(str(entry.integer(index))))


def _only(entry: Entry, fields: slice) -> Entry:
    return Entry(entry.name, [word for word in entry.fields[fields] if word], entry.where)


def _members(lists: list[Entry], labels: Ints) -> Ints:
    """Each list holds labels, and ranges of them with THRU."""
    is_member, single = np.zeros(len(labels), dtype=bool), []
    for entry in lists:
        for i, word in enumerate(entry.fields):
            if word == "THRU":
                is_member |= (entry.integer(i - 1) <= labels) & (labels <= entry.integer(i + 1))
            else:
                single.append(entry.integer(i))
    return np.flatnonzero(is_member | np.isin(labels, single))
