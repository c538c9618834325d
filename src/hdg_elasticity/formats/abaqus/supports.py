"""The nodes that *Boundary holds or moves, and those that *Cload loads, by their numbers."""

import re
from collections import defaultdict
from itertools import groupby

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.loads import Row, by_card, numbered, or_left_out, rows_of
from hdg_elasticity.formats.abaqus.sets import Sets
from hdg_elasticity.formats.common.nodal_places import (
    RawBoundary,
    held_nodes,
    loaded_nodes,
    note_strays,
)

_NAMED = {"ENCASTRE": "123", "PINNED": "123", "XSYMM": "1", "YSYMM": "2", "ZSYMM": "3"}
_NAMED |= {"XASYMM": "23", "YASYMM": "13", "ZASYMM": "12"}


def nodal_places(sets: Sets) -> dict[str, Ints]:
    """Indices of nodes. What a set names is a group already."""
    found: dict[str, Ints] = {}
    if not sets.elements.blocks:
        return found
    rows = list(rows_of(sets.assembly, "boundary"))
    if unclear := [row for row in rows if _is_label(row) and _degrees_of_freedom(row) is None]:
        note(
            "left-out",
            f"{unclear[0].card.where}: {len(unclear)} row(s) of *boundary hold no known component",
        )
    rows = [row for row in rows if _components(row, sets)]
    held = [row for row in rows if not any(row.values(3))]
    for step, own in groupby(held, lambda row: row.step):
        found |= _supports(sets, list(own), f"_step{step}" if step > 1 else "")

    moved = [row for row in rows if any(row.values(3)) and _is_label(row)]
    for name, some in numbered(
        "moved", moved, lambda r: (_components(r, sets), r.values(3))
    ).items():
        with or_left_out(name, some[0].card):
            found[name] = _nodes(sets, some)

    forces = list(rows_of(sets.assembly, "cload"))
    # Some writers give each node a card of its own.
    has_lists = all(len({row.words[0] for row in some}) > 1 for some in by_card(forces))
    keys = (lambda row: id(row.card) * has_lists, lambda _: 0)
    for name, some in numbered("cload", forces, *keys).items():
        with or_left_out(name, some[0].card):
            nodes = loaded_nodes(name, _nodes(sets, some), sets.elements.blocks)
            if any(map(_is_label, some)) or len({row.words[0] for row in some}) > 1:
                found[name] = nodes
    return found


def _supports(sets: Sets, rows: list[Row], suffix: str) -> dict[str, Ints]:
    """By components. Those are dropped that add nothing to the sets that the rows name."""
    alike = defaultdict(list)
    for row in rows:
        alike[_components(row, sets), "" if _is_label(row) else row.words[0]].append(row)
    lists: dict[tuple[str, str], Ints] = {}
    for (components, name), some in alike.items():
        with or_left_out(name or f"boundary_{components}", some[0].card):
            lists[components, name] = _nodes(sets, some)
    bits = np.zeros(len(sets.node_labels), dtype=np.int64)
    for (components, _), nodes in lists.items():
        bits[nodes] |= sum(1 << int(digit) for digit in components)
    listed = {
        "".join(digit for digit in "123" if own >> int(digit) & 1): np.flatnonzero(bits == own)
        for own in np.unique(bits[bits > 0]).tolist()
    }
    boundary = RawBoundary(sets.elements.blocks, list(listed.values()))
    is_named, is_numbered = (
        np.zeros(len(boundary.faces), dtype=bool),
        np.zeros(len(bits), dtype=bool),
    )
    for (_, name), nodes in lists.items():
        if name:
            is_named |= boundary.covered_by(nodes)
        else:
            is_numbered[nodes] = True
    found = {
        f"boundary_{components}{suffix}": nodes
        for components, nodes in held_nodes(listed, {}, boundary).items()
        if is_numbered[nodes].any() or (boundary.covered_by(nodes) & ~is_named).any()
    }
    for name, nodes in found.items():
        note_strays(name, nodes, boundary)
    return found


def _degrees_of_freedom(row: Row) -> str | None:
    """Those of the displacement, and not rotations or temperatures. None if it is unclear."""
    first, last = (
        re.sub(r"\.0*$", "", word) for word in (row.words[1], row.words[2] or row.words[1])
    )
    if first.isdecimal() and last.isdecimal():
        return "123"[max(int(first), 1) - 1 : max(int(first), int(last))]
    return _NAMED.get(first.upper())


def _components(row: Row, sets: Sets) -> str:
    return "".join(d for d in _degrees_of_freedom(row) or "" if int(d) <= sets.elements.dim)


def _is_label(row: Row) -> bool:
    return row.words[0].rpartition(".")[2].isdecimal()


def _nodes(sets: Sets, rows: list[Row]) -> Ints:
    labels = []
    for some in by_card(rows):
        listed = sets.labels("nset", [row.words[0] for row in some], some[0].prefix)
        labels.append(sets.checked("nset", listed, some[0].card))
    return np.flatnonzero(np.isin(sets.node_labels, np.concatenate(labels)))
