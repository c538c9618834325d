"""Read the mesh of a Nastran file.

meshio drops INCLUDE, ignores coordinate systems, and hangs on a file that is cut short.
"""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.cell_arrays import numbered_groups
from hdg_elasticity.formats.common.nodal_places import wider_supports
from hdg_elasticity.formats.common.node_orders import ordered_block
from hdg_elasticity.formats.common.notes import SHELLS_AS_PLANE, common_plane, note_left_out
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.nastran.element_types import (
    MID_NODES,
    NOT_SOLVED,
    TYPES,
    nodes_of,
    refuse_if_unsupported,
)
from hdg_elasticity.formats.nastran.entries import Entry, read_entries
from hdg_elasticity.formats.nastran.grids import read_grids
from hdg_elasticity.formats.nastran.groups import element_sets, node_sets, supports
from hdg_elasticity.formats.nastran.pressures import pressed_faces
from hdg_elasticity.mesh.building.raw import RawMesh, indices_of
from hdg_elasticity.mesh.building.second_order import VTK_MID_NODES
from hdg_elasticity.reference.cells import CellType, corner_lists

_PROPERTY = re.compile("P(SHELL|COMP|L?SOLID|L?PLANE|BAR|BEAM|ROD|TUBE)")


def read(source: Source) -> RawMesh:
    entries = read_entries(source)
    labels, points, precision = read_grids(entries)
    rows, skipped = defaultdict(list), Counter[str]()
    for entry in entries:
        if entry.name in TYPES:
            cell, listed = nodes_of(entry)
            label = entry.integer(0)  # which also stands for a blank property
            rows[cell, len(listed)].append([label, entry.integer(1, label), *listed])
        elif NOT_SOLVED.match(entry.name):
            skipped[entry.name] += 1
        else:
            refuse_if_unsupported(entry)
    note_left_out(skipped, "elements", "point masses, springs and rigid links are not solved")

    blocks, tables = [], [np.array(table) for table in rows.values()]
    for (cell, _), table in zip(rows, tables, strict=True):
        nodes = np.full(table[:, 2:].shape, -1)
        nodes[table[:, 2:] != 0] = indices_of(labels, table[:, 2:][table[:, 2:] != 0], "GRID")
        points = _fill_blanks(cell, nodes, points)
        blocks.append(ordered_block(cell, nodes, points, MID_NODES.get(cell)))
    if not blocks:
        return RawMesh(points, blocks)
    groups = numbered_groups([table[:, 1] for table in tables if _has_properties(entries)])
    groups += element_sets(entries, [table[:, 0] for table in tables])
    groups += pressed_faces(entries, tables, blocks)
    held = supports(entries, labels, blocks)
    of_nodes, added = node_sets(entries, labels, blocks) | held, np.arange(len(labels), len(points))
    for name, members in of_nodes.items() if len(added) else ():
        # A set that lists mid-side nodes could not list those that were left blank.
        if any(np.isin(members, b.nodes[:, b.cell.n_corners :]).any() for b in blocks):
            of_nodes[name] = np.concatenate([members, added])
    plane = _plane(entries, max((block.cell.dim for block in blocks), default=0))
    raw = RawMesh(points, blocks, groups, of_nodes, plane, "property numbers", precision)
    return replace(raw, gives_way=wider_supports(held))


def _has_properties(entries: list[Entry]) -> bool:
    """Writers of bare meshes leave them all blank, and mean no group for each element."""
    return any(_PROPERTY.match(e.name) or (e.name in TYPES and e.fields[1]) for e in entries)


def _fill_blanks(cell: CellType, nodes: Ints, points: Floats) -> Floats:
    """Put a new point where a mid-side node is left out. `nodes` is changed."""
    listed = MID_NODES.get(cell) or VTK_MID_NODES.get(cell)
    between = corner_lists(listed) if listed else cell.mid_nodes
    for column in np.flatnonzero((nodes < 0).any(axis=0)):
        rows = np.flatnonzero(nodes[:, column] < 0)
        added = points[nodes[rows][:, between[column - cell.n_corners]]].mean(axis=1)
        if column == 8 and cell.dim == 2:  # the centre follows the curved sides
            added = 2 * points[nodes[rows, 4:8]].mean(axis=1) - added
        nodes[rows, column] = len(points) + np.arange(len(rows))
        points = np.concatenate([points, added])
    return points


def _plane(entries: list[Entry], dim: int) -> str | None:
    names = {entry.name for entry in entries}
    planes = {{"CPLSTN": "strain", "CPLSTS": "stress"}.get(name[:6]) for name in names}
    shells = [entry for entry in entries if entry.name in ("PSHELL", "PCOMP", "PCOMPG")]
    if names & {"PBAR", "PBARL", "PBEAM", "PBEAML", "PROD", "PTUBE"} or (shells and dim == 3):
        note(
            "model-differs",
            "bar, beam and shell elements only mark faces: their stiffness is left out",
        )
    if dim == 2 and shells:
        note("model-differs", SHELLS_AS_PLANE)
        # A bending material of −1 stands for plane strain.
        planes |= {
            "strain" if e.name == "PSHELL" and e.integer(3) == -1 else "stress" for e in shells
        }
    return common_plane(planes) if dim == 2 else None
