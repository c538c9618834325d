"""Read the mesh, sets and surfaces of an Abaqus input file with at most one instance.

meshio lacks the plane elements, and merges instances without a word.
"""

import re
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from hdg_elasticity.arrays import Floats, Ints
from hdg_elasticity.exceptions import InputError
from hdg_elasticity.formats.inp_cards import Card, read_cards
from hdg_elasticity.mesh.raw import RawBlock, RawGroup, RawMesh, indices_of
from hdg_elasticity.mesh.second_order import VTK_MID_NODES, node_counts, to_gmsh_order
from hdg_elasticity.reference.cells import (
    CELL_TYPES,
    FACE_TYPES,
    HEX,
    LINE,
    PRISM,
    PYRAMID,
    QUAD,
    TET,
    TRIANGLE,
    CellType,
    corner_lists,
)

# The dimension, and a pattern whose group is the number of nodes.
_ELEMENT_NAMES = (
    (3, r"[AD]?C3D(\d+)"),
    (2, r"(?:CPE|CPS|CAX|[AD]C2D|STRI|S|M3D|R3D|SFM3D)(\d)"),
    (1, r"(?:T[23]D|R2D)(\d)"),
)
_BEAM_NODES = {"1": 2, "2": 3, "3": 2}
_MID_NODES = VTK_MID_NODES | {
    HEX: "01 12 23 30 45 56 67 74 04 15 26 37 01234567 0123 4567 0154 1265 2376 3047"
}
_SIDES = {  # S1, S2, …
    TRIANGLE: "01 12 20",
    QUAD: "01 12 23 30",
    TET: "012 031 132 230",
    PYRAMID: "0123 041 142 243 340",
    PRISM: "012 345 0143 1254 2035",
    HEX: "0123 4765 0451 1562 2673 3740",
}
_UNSUPPORTED = ("ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy")
_SIDE_SUFFIXES = tuple(f"_S{side}" for side in range(1, 7))  # of the sets behind a surface


def read_inp(path: Path, data: bytes, max_bytes: int) -> RawMesh:
    cards, instance = _instantiated(read_cards(path, data, max_bytes))
    deck = _Deck()
    for prefix, card in cards:
        try:
            deck.add(card, prefix)
        except InputError as error:
            raise InputError(f"{card.where}: {error}") from None
        except (ValueError, IndexError, OverflowError) as error:
            raise InputError(f"{card.where}: *{card.keyword} has bad data: {error}") from None
    return deck.mesh(instance)


def _instantiated(cards: list[Card]) -> tuple[list[tuple[str, Card]], Card | None]:
    """The cards that count, each with the prefix that Abaqus gives to the names in it."""
    instances = [card for card in cards if card.keyword == "instance"]
    parts = [card for card in cards if card.keyword == "part"]
    if len(instances or parts) > 1:
        names = ", ".join(card.options.get("name", "?") for card in instances or parts)
        raise InputError(
            f"the file has several {'instances' if instances else 'parts'} ({names}): "
            "merge them into one mesh"
        )
    instance = instances[0] if instances else None
    kept, scope, is_wanted = [], [], True
    for card in cards:
        if card.keyword in ("part", "assembly", "instance"):
            scope.append(card.keyword)
        elif card.keyword in ("end part", "end assembly", "end instance"):
            scope, is_wanted = scope[:-1], True
        if instance and card.keyword == "part":
            is_wanted = card.option("name").lower() == instance.option("part").lower()
        if not instance:
            kept.append(("", card))
        elif {"part", "instance"} & set(scope):
            kept += [(instance.option("name") + ".", card)] * is_wanted
        elif "instance" in card.options or card.keyword == "surface":
            kept.append(("", card))  # the assembly's other nodes and sets are reference points
    if scope:
        raise InputError(f"the file is truncated: *{scope[-1]} has no *end {scope[-1]}")
    return kept, instance


class _Deck:
    def __init__(self) -> None:
        self.nodes: list[list[float]] = []
        self.elements: list[tuple[CellType, Ints]] = []  # rows of a label, then nodes
        self.sets: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        self.surfaces: dict[str, list[tuple[list[int], int]]] = defaultdict(list)
        self.spellings: dict[str, tuple[str, str]] = {}  # names ignore case
        self.internal: set[str] = set()

    def add(self, card: Card, prefix: str) -> None:
        if card.keyword in _UNSUPPORTED or (card.keyword == "system" and card.rows):
            raise InputError(f"*{card.keyword} is not supported: list every node and element")
        if card.keyword == "node":
            if card.options.get("system", "r").lower() != "r":
                raise InputError("only Cartesian coordinates are supported")
            rows = [_node(row) for row in card.rows]
            self.nodes += rows
            self._extend("nset", card, prefix, [int(row[0]) for row in rows])
        elif card.keyword == "element":
            cell, n_nodes = _element_type(card.option("type").upper())
            numbers = np.array([int(word) for word in card.words], dtype=np.int64)
            if len(numbers) % (1 + n_nodes):
                raise InputError("an element lacks nodes: the file is truncated or damaged")
            self.elements.append((cell, numbers.reshape(-1, 1 + n_nodes)))
            self._extend("elset", card, prefix, numbers[:: 1 + n_nodes].tolist())
        elif card.keyword in ("nset", "elset"):
            self._extend(card.keyword, card, prefix, self._set_members(card, prefix))
        elif card.keyword == "surface":
            self._add_surface(card, prefix)

    def _set_members(self, card: Card, prefix: str) -> list[int]:
        if "generate" not in card.options:
            scope = card.options["instance"] + "." if "instance" in card.options else prefix
            return [n for word in card.words for n in self._labels(card.keyword, word, scope)]
        members: list[int] = []
        for row in card.rows:
            first, last, step = (*(int(word) for word in row if word), 1)[:3]
            if (last - first) // step > 10**7:
                raise InputError("a generated set may have 10,000,000 members")
            members += range(first, last + 1, step)
        return members

    def _add_surface(self, card: Card, prefix: str) -> None:
        key = self._key(prefix, card.option("name"))
        kind = card.options.get("type", "element").lower()
        for row in card.rows:
            if kind == "node":
                self.sets["nset"][key] += self._labels("nset", row[0], prefix)
            elif kind == "element" and (side := re.fullmatch(r"[SE](\d)", (*row, "")[1].upper())):
                self.surfaces[key].append((self._labels("elset", row[0], prefix), int(side[1])))

    def _labels(self, kind: str, word: str, prefix: str) -> list[int]:
        for key in ((prefix + word).lower(), word.lower()):
            if key in self.sets[kind]:
                return self.sets[kind][key]
        if word.rpartition(".")[2].isdigit():
            return [int(word.rpartition(".")[2])]
        raise InputError(f"the {kind} '{word}' is used but never defined")

    def _key(self, prefix: str, name: str) -> str:
        self.spellings.setdefault((prefix + name).lower(), (prefix, name))
        return (prefix + name).lower()

    def _extend(self, kind: str, card: Card, prefix: str, labels: list[int]) -> None:
        if card.options.get(kind):
            key = self._key(prefix, card.options[kind])
            self.sets[kind][key] += labels
            if "internal" in card.options and card.options[kind].endswith(_SIDE_SUFFIXES):
                self.internal.add(key)

    def _name(self, key: str) -> str:
        """A part's set keeps its short name, unless the assembly has one of that name too."""
        prefix, name = self.spellings[key]
        return prefix + name if name.lower() in self.spellings else name

    def mesh(self, instance: Card | None) -> RawMesh:
        table = np.array(self.nodes).reshape(-1, 4)
        labels, points = table[:, 0].astype(np.int64), _placed(table[:, 1:], instance)
        blocks = [
            _block(cell, indices_of(labels, rows[:, 1:], "node"), points)
            for cell, rows in self.elements
        ]

        def parts(members: list[int]) -> list[tuple[int, Ints]]:
            found = [np.flatnonzero(np.isin(rows[:, 0], members)) for _, rows in self.elements]
            return [(block, rows) for block, rows in enumerate(found) if len(rows)]

        groups = [
            RawGroup(self._name(key), parts=parts(members))
            for key, members in self.sets["elset"].items()
            if key not in self.internal
        ]
        for key, entries in self.surfaces.items():
            groups.append(RawGroup(self._name(key)))
            for members, side in entries:
                for block, rows in parts(members):
                    sides = corner_lists(_SIDES.get(blocks[block].cell, ""))
                    if not 1 <= side <= len(sides):
                        raise InputError(f"the surface '{self._name(key)}' has no side S{side}")
                    corners = blocks[block].nodes[rows][:, sides[side - 1]]
                    groups[-1].parts.append((len(blocks), np.arange(len(rows))))
                    blocks.append(RawBlock(FACE_TYPES[corners.shape[1]], corners))
        node_sets = {
            self._name(key): np.flatnonzero(np.isin(labels, members))
            for key, members in self.sets["nset"].items()
        }
        return RawMesh(points, blocks, groups, node_sets)


def _node(row: list[str]) -> list[float]:
    if len(row) < 3:
        raise InputError(f"node {row[0]} lacks coordinates: the file is truncated or damaged")
    return [float(word.lower().replace("d", "e") or 0) for word in (*row, "")[:4]]


def _element_type(name: str) -> tuple[CellType, int]:
    if name.startswith("CAX"):
        warnings.warn(f"{name} elements are read as plane, not axisymmetric", stacklevel=2)
    if beam := re.match(r"B[23]([123])", name):
        return LINE, _BEAM_NODES[beam[1]]
    for dim, pattern in _ELEMENT_NAMES:
        if match := re.match(pattern, name):
            for cell in (LINE, *CELL_TYPES.values()):
                if cell.dim == dim and int(match[1]) in node_counts(cell):
                    return cell, int(match[1])
    raise InputError(f"the element type {name} is not supported")


def _block(cell: CellType, nodes: Ints, points: Floats) -> RawBlock:
    if cell is LINE and nodes.shape[1] == 3:
        # Writers disagree on where the middle node goes; the ends are farthest apart.
        pairs = nodes[:, [[0, 1], [0, 2]]]
        lengths = np.linalg.norm(np.diff(points[pairs], axis=2)[:, :, 0], axis=-1)
        nodes = pairs[np.arange(len(nodes)), lengths.argmax(axis=1)]
    return RawBlock(cell, to_gmsh_order(cell, nodes, _MID_NODES.get(cell)))


def _placed(points: Floats, instance: Card | None) -> Floats:
    """An instance is translated, then rotated about the axis through two points."""
    rows = [[float(word) for word in row if word] for row in (instance.rows if instance else [])]
    if rows:
        points = points + np.array([*rows[0], 0.0, 0.0][:3])
    if len(rows) > 1:
        origin, axis = np.array(rows[1][:3]), np.subtract(rows[1][3:6], rows[1][:3])
        turn = Rotation.from_rotvec(rows[1][6] * axis / np.linalg.norm(axis), degrees=True)
        points = origin + turn.apply(points - origin)
    return points
