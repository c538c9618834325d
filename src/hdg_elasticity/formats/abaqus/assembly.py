"""Parts, instances and the assembly.

Each instance has labels of its own. Adding its offset makes them unique in the whole mesh.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.abaqus.cards import REFUSED, Card, folded

LABELS = 10**12  # more than any label


@dataclass(frozen=True)
class Assembly:
    cards: list[tuple[str, Card]]  # each with the prefix of the names in it: "instance." or ""
    instances: dict[str, Card]  # by prefix
    name: str

    @cached_property
    def offsets(self) -> dict[str, int]:
        """By folded prefix. A label with no prefix can stand for one of the only instance."""
        offsets = {folded(prefix): i * LABELS for i, prefix in enumerate(self.instances)}
        return offsets | {"": len(offsets) * LABELS * (len(offsets) > 1)}

    def offset(self, prefix: str) -> int:
        if self.instances and folded(prefix) not in self.offsets:
            raise InputError(f"there is no instance '{prefix[:-1]}'")
        return self.offsets.get(folded(prefix), 0)

    def labels(self, prefix: str, words: Iterable[str]) -> Ints:
        labels = np.array(list(map(int, words)), dtype=np.int64)
        if (is_bad := (labels < 0) | (labels >= LABELS)).any():
            raise InputError(f"the label {labels[is_bad][0]} is negative, or has over 12 digits")
        return labels + self.offset(prefix)

    def shown(self, label: int) -> str:
        """As the file would write it."""
        index, own = divmod(int(label), LABELS)
        return f"{[*self.instances, ''][index] if len(self.instances) > 1 else ''}{own}"

    def is_mesh(self, prefix: str) -> bool:
        """The assembly numbers its own nodes and elements, such as reference points, afresh."""
        return bool(prefix) or not self.instances

    def having(self, *keywords: str) -> list[tuple[str, Card]]:
        return [(prefix, card) for prefix, card in self.cards if card.keyword in keywords]


def assemble(cards: list[Card]) -> Assembly:
    """The cards of a part are repeated for each of its instances."""
    instances = _instances(cards)
    parts: dict[str, list[Card]] = {}
    kept: list[tuple[str, Card]] = []
    scopes: list[Card] = []
    for card in cards:
        if card.keyword in ("part", "assembly", "instance"):
            scopes.append(card)
        elif card.keyword in ("endpart", "endassembly", "endinstance"):
            scopes = scopes[:-1]
        scope = scopes[-1] if scopes and instances else None
        name = scope.options.get("name", "") if scope else ""
        if scope and scope.keyword == "part":
            parts.setdefault(folded(name), []).append(card)
            continue
        prefix = f"{name}." if scope and scope.keyword == "instance" else ""
        if card.keyword == "instance":
            kept += [(prefix, own) for own in _part_of(card, parts)]
        kept.append((prefix, card))
    if scopes:
        keyword = scopes[-1].keyword
        raise InputError(f"the file is truncated: *{keyword} has no *end {keyword}")
    for _, card in kept:
        if card.keyword in REFUSED:
            raise InputError(
                f"{card.where}: *{card.keyword} makes or moves nodes or elements, and is not "
                "supported: list every node and element"
            )
    names = [card.options.get("name", "") for card in cards if card.keyword == "assembly"]
    return Assembly(kept, instances, names[0] if names else "")


def _part_of(instance: Card, parts: dict[str, list[Card]]) -> list[Card]:
    name = instance.options["part"]
    if parts and folded(name) not in parts:
        raise InputError(f"{instance.where}: the part '{name}' is used but not defined before")
    return parts.get(folded(name), [])


def _instances(cards: list[Card]) -> dict[str, Card]:
    found: dict[str, Card] = {}
    for card in cards:
        if card.keyword == "instance":
            with card.located():
                name, _ = card.option("name"), card.option("part")
                if found.setdefault(folded(name), card) is not card:
                    raise InputError(f"the instance '{name}' is defined twice")
    parts = [card.options.get("name", "?") for card in cards if card.keyword == "part"]
    if len(parts) > 1 and not found:
        raise InputError(
            f"the file has several parts ({', '.join(parts)}), and no *Instance that places them"
        )
    return {f"{card.options['name']}.": card for card in found.values()}
