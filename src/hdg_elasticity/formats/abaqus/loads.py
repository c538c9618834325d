"""The faces under the distributed loads. Their values only tell one load from another."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.assembly import Assembly
from hdg_elasticity.formats.abaqus.cards import Card, folded
from hdg_elasticity.formats.abaqus.nodes import numbers
from hdg_elasticity.formats.abaqus.surfaces import NoFacesError, Surfaces
from hdg_elasticity.formats.common.notes import note_left_out

_MAX_GROUPS = 20  # of one keyword in one step
_ON_FACE = re.compile(r"(P|HP|VP|SP|TRVEC|TRSHR|F|ED[A-Z]{2,3}?)([1-6]?)(N[UP].*)?")
_ON_BODY = re.compile(r"GRAV|B[XYZR]|CENT|CORIO|ROT|NEWTON|[SV]BF")
_OTHER_PHYSICS = ("dflux", "film", "radiate", "dflow", "flow", "impedance", "boundaryf")


@dataclass(frozen=True)
class Row:
    step: int  # what stands before the first counts with it
    prefix: str
    card: Card
    words: list[str]

    def values(self, start: int) -> tuple[float | str, ...]:
        try:
            return tuple(numbers(self.words[start:], 4))
        except (ValueError, InputError):  # a <parameter>
            return tuple(self.words[start:])


def rows_of(assembly: Assembly, keyword: str) -> Iterator[Row]:
    step = 0
    for prefix, card in assembly.cards:
        step += card.keyword == "step"
        if card.keyword == keyword:
            yield from (Row(max(step, 1), prefix, card, [*r, "", ""]) for r in card.rows if any(r))


def by_card(rows: Sequence[Row]) -> Iterator[list[Row]]:
    return (list(some) for _, some in groupby(rows, lambda row: (id(row.card), row.prefix)))


def numbered(
    stem: str, rows: Sequence[Row], *keys: Callable[[Row], object]
) -> dict[str, list[Row]]:
    """The rows of each step, told apart by the first of the keys that gives few enough groups."""
    found: dict[str, list[Row]] = {}
    for _, same_step in groupby(rows, lambda row: row.step):
        own = list(same_step)
        for key in keys:
            groups = defaultdict(list)
            for row in own:
                groups[key(row)].append(row)
            if len(groups) <= _MAX_GROUPS:
                break
        else:
            groups = defaultdict(list, {None: own})
            note(
                "groups-uncertain",
                f"{own[0].card.where}: the values on '{stem}_{len(found) + 1}' vary over it",
            )
        found |= {f"{stem}_{i}": some for i, some in enumerate(groups.values(), len(found) + 1)}
    return found


@contextmanager
def or_left_out(name: str, card: Card) -> Iterator[None]:
    """The mesh is good even where a load is not understood."""
    try:
        yield
    except (InputError, NoFacesError, ValueError) as reason:
        note(
            "left-out",
            f"{card.where}: the places of this *{card.keyword} ({name}) are left out: {reason}",
        )


def loaded_faces(surfaces: Surfaces) -> dict[str, Ints]:
    """As the members of a surface. A load on a surface by its name needs no further group."""
    assembly, found = surfaces.sets.assembly, {}
    named = {key for _, key in surfaces.found} | surfaces.left_out
    for keyword in ("dload", "foundation"):
        rows = [
            row
            for row in rows_of(assembly, keyword)
            if not _ON_BODY.match(row.words[1].upper())
            and (
                re.search(r"\d", row.words[1])
                or named.isdisjoint(surfaces.sets.keys_for(row.words[0], row.prefix))
            )
        ]
        keys = (lambda row: (id(row.card), row.values(2)), lambda row: row.values(2))
        for name, own in numbered(keyword, rows, *keys).items():
            with or_left_out(name, own[0].card):
                faces = [_faces(surfaces, some) for some in by_card(own)]
                found[name] = np.unique(np.concatenate(faces))
    others = Counter(f"*{card.keyword}" for _, card in assembly.having(*_OTHER_PHYSICS))
    note_left_out(others, "loads", "only the faces of mechanical ones become groups")
    return found


def _faces(surfaces: Surfaces, rows: list[Row]) -> Ints:
    sides = []
    for row in rows:
        label = _ON_FACE.fullmatch(folded(row.words[1]).upper())
        if not label or not row.words[0]:
            raise NoFacesError(f"the load '{row.words[1]}' on '{row.words[0]}' is not known")
        letter = "E" if label[1].startswith("ED") else "S"
        sides.append([row.words[0], letter + label[2] if label[2] else "SPOS"])
    return surfaces.sides(sides, rows[0].card, rows[0].prefix)
