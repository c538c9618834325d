"""Groups from sets, and from the places of supports and forces. Their values are not read."""

import re
from collections import Counter, defaultdict

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.formats.common.nodal_places import (
    RawBoundary,
    held_nodes,
    loaded_nodes,
    note_strays,
)
from hdg_elasticity.formats.common.notes import note_left_out
from hdg_elasticity.formats.nastran.entries import Entry
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup

_NOT_READ = ("SET", "SET1", "SET3", "BSURF", "BSURFS", "SURF")
_NO_GROUP = re.compile(
    r"SPC(?!$|[1D]$|ADD|OFF)|SUPORT|GM(SPC|BC|LOAD)|MOM|FORCE[A-Z]|[DS]AREA|SLOAD|LOADC|CHBDY"
)


def node_sets(entries: list[Entry], grids: Ints, blocks: list[RawBlock]) -> dict[str, Ints]:
    listed: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.name in ("FORCE", "FORCE1", "FORCE2"):
            listed[f"force_{entry.set_name}"].append(entry.only(slice(1, 2)))
        elif _is_set_of("GRID", entry):
            listed[f"set_{entry.integer(0)}"].append(entry.only(slice(2, None)))
    found = {name: members(some, grids) for name, some in listed.items()}
    found |= {n: loaded_nodes(n, own, blocks) for n, own in found.items() if n.startswith("force")}
    skipped = Counter(entry.name for entry in entries if _NO_GROUP.match(entry.name))
    note_left_out(skipped, "supports and loads", "their places give no group")
    return found


def supports(entries: list[Entry], grids: Ints, blocks: list[RawBlock]) -> dict[str, Ints]:
    listed: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in entries:
        lists = []
        if entry.name in ("SPC", "SPCD"):  # one or two of a GRID, its components and a value
            lists = [(i + 1, slice(i, i + 1)) for i in (1, 4)]
        elif entry.name == "SPC1":
            lists = [(1, slice(2, None))]
        for index, fields in lists:
            if any(entry.fields[fields]):
                name = f"{entry.name.rstrip('1').lower()}_{entry.set_name}"
                listed[name][_digits(entry.integer(index))].append(entry.only(fields))
    sets = {
        name: {components: members(some, grids) for components, some in own.items()}
        for name, own in listed.items()
    }
    if permanent := _permanent(entries, max(block.cell.dim for block in blocks)):
        sets["ps"] = permanent
    if not sets:
        return {}
    boundary = RawBoundary(blocks, [nodes for own in sets.values() for nodes in own.values()])
    found = {
        f"{name}_{components}": nodes
        for name, own in sets.items()
        for components, nodes in held_nodes(own, permanent, boundary).items()
    }
    for name, nodes in found.items():
        note_strays(name, nodes, boundary)
    return found


def _permanent(entries: list[Entry], dim: int) -> dict[str, Ints]:
    """The GRIDs by their field PS. Many decks use it only for components that solids lack."""
    default = next((entry.integer(6) for entry in entries if entry.name == "GRDSET"), 0)
    fields = np.array([entry.integer(6, default) for entry in entries if entry.name == "GRID"])
    found: dict[str, Ints] = {}
    for field in np.unique(fields).tolist():
        if components := "".join(digit for digit in "123"[:dim] if digit in str(field)):
            nodes = np.flatnonzero(fields == field)
            found[components] = np.union1d(found.get(components, nodes), nodes)
    return found


def element_sets(entries: list[Entry], elements: list[Ints]) -> list[RawGroup]:
    """elements: the labels of each block."""
    groups, skipped = [], Counter[str]()
    for entry in entries:
        if _is_set_of("ELEM", entry):
            found = enumerate(members([entry.only(slice(2, None))], own) for own in elements)
            parts = [part for part in found if len(part[1])]
            groups.append(RawGroup(f"set_{entry.integer(0)}", parts=parts))
        elif entry.name in _NOT_READ and not _is_set_of("GRID", entry):
            skipped[entry.name] += 1
    note_left_out(skipped, "sets", "only a SET3 of GRID or ELEM becomes a group")
    return groups


def _is_set_of(kind: str, entry: Entry) -> bool:
    return entry.name == "SET3" and entry.fields[1].startswith(kind)


def _digits(components: int) -> str:
    return "".join(sorted(set(str(components))))


def members(lists: list[Entry], labels: Ints) -> Ints:
    """Each list holds labels, and ranges of them with THRU."""
    is_member, single = np.zeros(len(labels), dtype=bool), []
    for entry in lists:
        for i, word in enumerate(entry.fields):
            if word == "THRU":
                is_member |= (entry.integer(i - 1) <= labels) & (labels <= entry.integer(i + 1))
            else:
                single.append(entry.integer(i))
    return np.flatnonzero(is_member | np.isin(labels, single))
