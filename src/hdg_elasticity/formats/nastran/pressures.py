"""The faces under each set of pressures."""

import re
from collections import defaultdict
from functools import cached_property

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.sides import add_side
from hdg_elasticity.formats.nastran.entries import Entry
from hdg_elasticity.formats.nastran.groups import members
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup
from hdg_elasticity.reference.cells import TET, CellType, Corners

Side = tuple[int, Corners, int]  # a block, the corners of a face in its elements, and a row


def pressed_faces(
    entries: list[Entry], tables: list[Ints], blocks: list[RawBlock]
) -> list[RawGroup]:
    """The faces are appended to `blocks`. A set that is not understood whole is left out.

    tables: for each block, rows of an element's label, its property and its GRIDs.
    """
    sets = defaultdict(list)
    for entry in entries:
        if re.match("PLOAD|PRESAX", entry.name):
            sets[entry.set_name].append(entry)
    if not sets or not blocks:
        return []
    faces, groups = _Faces(tables, blocks), []
    for number, loads in sets.items():
        found = [faces.under(load) for load in loads]
        if not all(found):
            load = loads[found.index([])]
            note(
                "left-out",
                f"{load.where}: this {load.name} names no one face of a solid, or edge of a plane "
                f"cell: pload_{number} is left out",
            )
            continue
        rows = defaultdict(list)
        for block, side, row in (side for sides in found for side in sides):
            rows[block, side].append(row)
        groups.append(RawGroup(f"pload_{number}"))
        for (block, side), some in rows.items():
            add_side(blocks, groups[-1], block, np.array(some), side)
    return groups


class _Faces:
    def __init__(self, tables: list[Ints], blocks: list[RawBlock]) -> None:
        self.tables, self.cells = tables, [block.cell for block in blocks]
        self.dim = max(cell.dim for cell in self.cells)
        self.home = {
            label: (block, row)
            for block, table in enumerate(tables)
            for row, label in enumerate(table[:, 0].tolist())
        }

    def under(self, load: Entry) -> list[Side]:
        """Nothing if it is unclear: the mesh is good all the same."""
        try:
            return self._under(load)
        except InputError:
            return []

    def _under(self, load: Entry) -> list[Side]:
        if load.name == "PLOAD":
            return self._between(load.only(slice(2, 6))) if self.dim == 3 else []
        if load.name == "PLOADE1":
            return self._between(load.only(slice(4, 6))) if self.dim == 2 else []
        if load.name == "PLOAD2":
            return self._skins(load.only(slice(2, None)))
        if load.name != "PLOAD4" or load.integer(1) not in self.home:
            return []
        if load.fields[6:7] == ["THRU"]:
            return self._skins(Entry(load.name, [load.fields[1], *load.fields[6:8]], load.where))
        block, row = self.home[load.integer(1)]
        if self.cells[block].dim < 3:
            return self._whole(block, [row]) if "LINE" not in load.fields else []
        sides = _sides(self.cells[block], self.tables[block][row, 2:].tolist(), load)
        return [(block, sides[0], row)] if len(sides) == 1 else []

    def _between(self, corners: Entry) -> list[Side]:
        """The face of a cell with these GRIDs."""
        wanted = {corners.integer(i) for i in range(len(corners.fields))} - {0}
        for block, row in self._cells_at.get(min(wanted, default=0), []):
            own = self.tables[block][row, 2:].tolist()
            for side in self.cells[block].faces:
                if {own[corner] for corner in side} == wanted:
                    return [(block, side, row)]
        return []

    def _skins(self, labels: Entry) -> list[Side]:
        """Shells on the faces of solids."""
        if "THRU" in labels.fields:
            found = [(b, members([labels], table[:, 0])) for b, table in enumerate(self.tables)]
            return [side for b, rows in found for side in self._whole(b, rows.tolist())]
        homes = [self.home.get(labels.integer(i)) for i in range(len(labels.fields))]
        return [side for home in homes if home for side in self._whole(home[0], [home[1]])]

    def _whole(self, block: int, rows: list[int]) -> list[Side]:
        cell = self.cells[block]
        is_skin = (cell.dim, self.dim) == (2, 3)
        return [(block, tuple(range(cell.n_corners)), row) for row in rows if is_skin]

    @cached_property
    def _cells_at(self) -> dict[int, list[tuple[int, int]]]:
        """By the label of a corner."""
        found = defaultdict(list)
        for block, (cell, table) in enumerate(zip(self.cells, self.tables, strict=True)):
            corners = table[:, 2 : 2 + cell.n_corners].tolist() if cell.dim == self.dim else []
            for row, labels in enumerate(corners):
                for label in labels:
                    found[label].append((block, row))
        return found


def _sides(cell: CellType, grids: list[int], load: Entry) -> list[Corners]:
    """Two GRIDs give a quadrilateral's diagonal. A tetrahedron's second lies off the face."""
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
