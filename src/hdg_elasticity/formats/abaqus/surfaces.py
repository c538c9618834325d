"""Surfaces: sides of elements, or nodes."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from hdg_elasticity.base.arrays import Ints, label_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.cards import Card
from hdg_elasticity.formats.abaqus.element_types import SIDES, ElementType
from hdg_elasticity.formats.abaqus.sets import Sets
from hdg_elasticity.formats.common.nodal_places import side_keys

# A face is SLOTS * (its element's label) + side. Side 0 is the element itself, such as a shell.
SLOTS = 8
_TYPES = ("element", "node", "cuttingsurface", "cylinder", "revolution", "segments")
_COMBINATIONS: dict[str, Callable[[Ints, Ints], Ints]] = {
    "union": np.union1d,
    "intersection": np.intersect1d,
    "difference": np.setdiff1d,
}


@dataclass(frozen=True)
class Surface:
    is_nodal: bool
    members: Ints  # labels of nodes, or faces


class NoFacesError(Exception):
    """The surface is valid, but is no group of faces of this mesh."""


class Surfaces:
    def __init__(self, sets: Sets) -> None:
        self.sets, self.elements = sets, sets.elements
        self.found: dict[tuple[bool, str], Surface] = {}  # nodal ones have names of their own
        self.left_out: set[str] = set()
        self.helpers: set[str] = set()  # the element sets that surfaces are built from
        for prefix, card in sets.assembly.cards:
            if card.keyword == "surface":
                with card.located():
                    self._add(card, prefix)

    def _add(self, card: Card, prefix: str) -> None:
        key = self.sets.key("surface", prefix, card.option("name"))
        try:
            surface = self._surface(card, prefix)
        except NoFacesError as reason:
            note(
                "left-out",
                f"{card.where}: the surface '{card.option('name')}' is left out: {reason}",
            )
            self.left_out.add(key)
            self.found.pop((False, key), None)
            return
        if earlier := self.found.get((surface.is_nodal, key)):
            surface = _combined([earlier, surface], "union")
        if surface.is_nodal or key not in self.left_out:
            self.found[surface.is_nodal, key] = surface

    def _surface(self, card: Card, prefix: str) -> Surface:
        kind = card.choice("type", _TYPES)
        if "combine" in card.options:
            operands = [self._named(word, prefix) for word in card.words]
            return _combined(operands, card.choice("combine", tuple(_COMBINATIONS)))
        if "crop" in card.options or kind not in ("element", "node"):
            raise NoFacesError("only element sides, nodes and combinations of these are read")
        if kind == "node":
            labels = self.sets.labels("nset", [row[0] for row in card.rows if row[0]], prefix)
            return Surface(True, self.sets.checked("nset", labels, card))
        for row in card.rows:
            if not row[0].isdecimal():
                self.helpers.update(self.sets.keys_for(row[0], prefix))
        return Surface(False, self.sides(card.rows, card, prefix))

    def sides(self, rows: list[list[str]], card: Card, prefix: str) -> Ints:
        """The faces of rows that each hold an element or a set, and a side."""
        by_side = defaultdict(list)
        for row in rows:
            by_side[(*row, "")[1].upper()].append(row[0])
        faces = [np.zeros(0, dtype=np.int64)]
        for side, words in by_side.items():
            labels = self.sets.defined["elset"]  # a blank row stands for all elements
            if all(words):
                labels = self.sets.checked("elset", self.sets.labels("elset", words, prefix), card)
            for block, some in self.elements.parts(labels):
                own, element = SLOTS * self.elements.labels[block][some], self.elements.types[block]
                if element.cell.dim == self.elements.dim and side in ("", "EDGE"):
                    if element.is_sheet and not side:
                        raise NoFacesError("it is the two faces of a shell, and not its edges")
                    faces.append(self._free[np.isin(self._free // SLOTS * SLOTS, own)])
                else:
                    faces.append(own + _side_number(element, side, self.elements.dim))
        return np.unique(np.concatenate(faces))

    def _named(self, word: str, prefix: str) -> Surface:
        for key in self.sets.keys_for(word, prefix):
            if key in self.left_out:
                raise NoFacesError(f"it is made from '{word}'")
            if surface := self.found.get((False, key)) or self.found.get((True, key)):
                return surface
        raise InputError(f"the surface '{word}' is used but not defined before")

    @cached_property
    def _free(self) -> Ints:
        """The sides that no other cell shares."""
        faces, keys = [], []
        for block, labels in zip(self.elements.blocks, self.elements.labels, strict=True):
            if block.cell.dim == self.elements.dim:
                for number, side in enumerate(SIDES[block.cell], start=1):
                    keys.append(side_keys(block.nodes, side))
                    faces.append(SLOTS * labels + number)
        same, _ = label_rows(np.concatenate(keys))
        return np.concatenate(faces)[np.bincount(same)[same] == 1]


def _side_number(element: ElementType, side: str, dim: int) -> int:
    number = None
    if side in ("", "SPOS", "SNEG", "SP", "SN"):
        number = 0
    elif match := re.fullmatch(r"([SE])([1-9])", side):
        # CalculiX counts a shell's two faces first. Abaqus calls its edges E1, E2, …
        number = max(0, int(match[2]) - 2 * (element.is_sheet and match[1] == "S"))
    elif side in ("END1", "END2", "EDGE", "INTERIOR"):
        raise NoFacesError(f"{side} of {element.name} elements is not read")
    if number is None or number > len(SIDES[element.cell]) or (not number and element.cell.dim > 2):
        raise InputError(f"a {element.name} element has no side {side}")
    if number == 0 and element.cell.dim == dim:
        edges = "E1, E2, … (in CalculiX S3, S4, …)" if element.is_sheet else "S1, S2, …"
        raise NoFacesError(f"{side} is a face of a {element.name}, whose edges are {edges}")
    return number


def _combined(operands: list[Surface], operation: str) -> Surface:
    if operation not in _COMBINATIONS or len({surface.is_nodal for surface in operands}) != 1:
        raise InputError(
            "surfaces must be of one type, and form a union, intersection or difference"
        )
    members = reduce(_COMBINATIONS[operation], [surface.members for surface in operands])
    return Surface(operands[0].is_nodal, members)
