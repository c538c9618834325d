"""Read Exodus II files, as Cubit writes them.

meshio drops the side sets and the blocks' names, and takes the nodes to be in VTK's order.
"""

from collections.abc import Iterator
from dataclasses import replace

import netCDF4
import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.node_orders import ordered_block
from hdg_elasticity.formats.common.notes import SHELLS_AS_PLANE, note_left_out
from hdg_elasticity.formats.common.sides import add_side
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.exodus.element_types import MID_NODES, ExodusType, exodus_type
from hdg_elasticity.formats.exodus.variables import CUT, Variables
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup, RawMesh


def read(source: Source) -> RawMesh:
    data, is_classic = source.data, source.data.startswith(b"CDF")
    if not is_classic and not data.startswith(b"\x89HDF"):
        raise InputError("this is not an Exodus II file: it is not in the netCDF format")
    try:
        # netCDF reads zeros past the end of a classic file. These bytes read as −1 or NaN.
        with netCDF4.Dataset("mesh", memory=data + b"\xff" * len(data) * is_classic) as file:
            file.set_auto_maskandscale(False)
            file.set_auto_chartostring(False)
            return _Model(Variables(file.variables, source)).mesh()
    except (OSError, RuntimeError, AttributeError) as error:
        raise InputError(f"{CUT} ({getattr(error, 'strerror', error)})") from None


class _Model:
    def __init__(self, file: Variables) -> None:
        self.file = file
        self.blocks: list[RawBlock] = []
        self.types: list[ExodusType] = []
        self.firsts: list[int] = []  # of each block; elements are counted from 1 through all
        self.n_elements = 0

    def mesh(self) -> RawMesh:
        points = self.file.points()
        groups = self._read_blocks(points)
        dim = max((block.cell.dim for block in self.blocks), default=0)
        if dim == 2 and points.shape[1] == 3:
            self._number_triangles()
        side_sets = [
            group
            for i, number, name in self.file.entities("ss", "elem_ss")
            if (group := self._side_set(i, RawGroup(name or str(number), number), dim))
        ]
        for group, block in zip(groups, self.blocks, strict=False):
            if block.cell.dim < dim and group.number in [other.number for other in side_sets]:
                # Both hold faces, so the number is left to the side set.
                group.name = f"block_{group.name}" if group.name.isdecimal() else group.name
                group.number = None
        for i, number, name in self.file.entities("els", "elem_els"):
            parts = [(b, rows) for b, rows, _ in self._locate(self.file.ints(f"elem_els{i}"))]
            groups.append(RawGroup(name or f"elemset_{number}", parts=parts))
        node_sets, taken = {}, {"", *(group.name for group in side_sets)}
        for i, number, name in self.file.entities("ns", "node_ns"):
            nodes = self.file.ints(f"node_ns{i}", len(points)) - 1
            node_sets[f"nodeset_{number}" if name in taken else name] = nodes
        return RawMesh(points, self.blocks, groups + side_sets, node_sets)

    def _read_blocks(self, points: Floats) -> list[RawGroup]:
        groups, skipped = [], {}
        for i, number, name in self.file.entities("eb", "connect"):
            nodes = self.file.ints(f"connect{i}", len(points)) - 1
            type_name = str(self.file.variables[f"connect{i}"].elem_type)
            if kind := exodus_type(type_name, nodes.shape[-1] * (nodes.ndim - 1), points.shape[1]):
                rows = np.arange(len(nodes))
                groups.append(RawGroup(name or str(number), number, [(len(self.blocks), rows)]))
                self.blocks.append(
                    ordered_block(kind.cell, nodes, points, MID_NODES.get(kind.cell))
                )
                self.types.append(kind)
                self.firsts.append(self.n_elements + 1)
                skipped[type_name] = 0
            else:
                skipped[type_name] = skipped.get(type_name, 0) + len(nodes)
            self.n_elements += len(nodes)
        note_left_out({k: n for k, n in skipped.items() if n}, "elements", "points are not solved")
        if any("SHELL" in k.upper() for k in skipped) and all(b.cell.dim < 3 for b in self.blocks):
            note("model-differs", SHELLS_AS_PLANE)
        return groups

    def _number_triangles(self) -> None:
        """With three coordinates a triangle should be a shell, but some writers keep it plane."""
        used: set[int] = set()
        for i, _, _ in self.file.entities("ss", "elem_ss"):
            for block, _, entries in self._locate(self.file.ints(f"elem_ss{i}")):
                if self.types[block].is_shell is None:
                    used.update(self.file.ints(f"side_ss{i}")[entries].tolist())
        if used and max(used) <= 3:
            is_shell = used == {3}
            sides = "3 to 5" if is_shell else "1 to 3"
            self.types = [
                replace(t, is_shell=is_shell) if t.is_shell is None else t for t in self.types
            ]
            note(
                "groups-uncertain",
                f"the edges of triangles are taken to be the sides {sides}: "
                "check the side sets, or save the mesh with two coordinates",
            )

    def _side_set(self, index: int, group: RawGroup, dim: int) -> RawGroup | None:
        sides = self.file.ints(f"side_ss{index}", 6)
        for block, rows, entries in self._locate(self.file.ints(f"elem_ss{index}")):
            known = self.types[block].sides
            for side in np.unique(sides[entries]).tolist():
                if side > len(known):
                    raise InputError(
                        f"the side set '{group.name}' has a side {side}, which its cell lacks"
                    )
                if len(known[side - 1]) > 2 and dim == 2:
                    note(
                        "left-out",
                        f"the side set '{group.name}' is left out: it holds no edges of shells",
                    )
                    return None
                add_side(self.blocks, group, block, rows[sides[entries] == side], known[side - 1])
        return group

    def _locate(self, elements: Ints) -> Iterator[tuple[int, Ints, Ints]]:
        """Each block that holds some of the elements, their rows, and their places in the list."""
        if elements.max(initial=0) > self.n_elements:
            raise InputError(f"a set holds element {elements.max()}, of {self.n_elements}")
        for block, first in enumerate(self.firsts):
            rows = elements - first
            entries = np.flatnonzero((rows >= 0) & (rows < len(self.blocks[block].nodes)))
            if len(entries):
                yield block, rows[entries], entries
