"""Sets of nodes and of elements. Their names ignore case, and each kind has names of its own."""

from itertools import filterfalse

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.assembly import Assembly
from hdg_elasticity.formats.abaqus.cards import Card, folded
from hdg_elasticity.formats.abaqus.elements import Elements

_KIND_OF = {"node": "nset", "element": "elset"}


class Sets:
    """Members are labels in the mesh. Those of the assembly's reference points are dropped."""

    def __init__(self, assembly: Assembly, node_labels: Ints, elements: Elements) -> None:
        self.assembly, self.node_labels, self.elements = assembly, node_labels, elements
        self.members: dict[str, dict[str, Ints]] = {"nset": {}, "elset": {}}
        self.spellings: dict[tuple[str, str], tuple[str, str]] = {}
        self.internal: set[str] = set()
        self.defined, self.foreign = {}, {}
        for keyword, kind in _KIND_OF.items():
            self.defined[kind] = np.unique(self._listed(assembly.having(keyword)))
            self.foreign[kind] = self._listed(assembly.having(keyword), in_mesh=False)
        for prefix, card in assembly.cards:
            if card.keyword in ("nset", "elset"):
                with card.located():
                    self._add(card.keyword, card, prefix, self._of_set(card, prefix))
            elif card.options.get(kind := _KIND_OF.get(card.keyword, "")):
                self._add(kind, card, prefix, self._listed([(prefix, card)]))

    def key(self, kind: str, prefix: str, name: str) -> str:
        self.spellings.setdefault((kind, folded(prefix + name)), (prefix, name))
        return folded(prefix + name)

    def name(self, kind: str, key: str) -> str:
        """The only instance's set keeps its short name, unless the assembly has that name too."""
        prefix, name = self.spellings[kind, key]
        is_taken = any((other, folded(name)) in self.spellings for other in (*self.members, kind))
        return prefix + name if is_taken or len(self.assembly.instances) > 1 else name

    def keys_for(self, word: str, prefix: str) -> tuple[str, ...]:
        """What a name may stand for, nearest first."""
        word = folded(word)
        return folded(prefix) + word, word, word.removeprefix(folded(self.assembly.name) + ".")

    def labels(self, kind: str, words: list[str], prefix: str) -> Ints:
        """Each word is a label or an earlier set, possibly after the name of an instance."""
        bare = self.assembly.labels(prefix, filter(str.isdecimal, words))
        found = [self._in_mesh(kind, bare, prefix)]
        for word in filterfalse(str.isdecimal, words):
            keys = self.keys_for(word, prefix)
            instance, dot, label = keys[-1].rpartition(".")
            if known := [key for key in keys if key in self.members[kind]]:
                found.append(self.members[kind][known[0]])
            elif label.isdecimal() and instance + dot in self.assembly.offsets:
                found.append(self.assembly.labels(instance + dot, [label]))
            else:
                raise InputError(f"the {kind} '{word}' is used but not defined before")
        return np.concatenate(found)

    def checked(self, kind: str, labels: Ints, card: Card) -> Ints:
        is_defined = np.isin(labels, self.defined[kind])
        if not is_defined.all():
            note(
                "left-out",
                f"{card.where}: {(~is_defined).sum()} member(s) of this *{card.keyword} do not "
                f"exist and are left out, such as {self.assembly.shown(labels[~is_defined][0])}",
            )
        return labels[is_defined]

    def _in_mesh(self, kind: str, labels: Ints, prefix: str) -> Ints:
        return labels if prefix else labels[~np.isin(labels, self.foreign[kind])]

    def _listed(self, cards: list[tuple[str, Card]], in_mesh: bool = True) -> Ints:
        labels = [self.node_labels[:0]]
        for prefix, card in cards:
            if self.assembly.is_mesh(prefix) != in_mesh:
                continue
            if card.keyword == "element":
                labels.append(self.elements.of_card[prefix, id(card)])
            else:
                with card.located():
                    labels.append(self.assembly.labels(prefix, [row[0] for row in card.rows]))
        return np.concatenate(labels)

    def _of_set(self, card: Card, prefix: str) -> Ints:
        kind = card.keyword
        if "instance" in card.options:
            prefix = card.option("instance") + "."
        if "generate" in card.options:
            labels = self._in_mesh(kind, self._generated(kind, card, prefix), prefix)
        else:
            labels = self.checked(kind, self.labels(kind, card.words, prefix), card)
        if kind == "nset" and "elset" in card.options:
            parts = self.elements.parts(self.labels("elset", [card.option("elset")], prefix))
            nodes = [self.elements.blocks[block].nodes[rows].ravel() for block, rows in parts]
            labels = np.concatenate([labels, *(self.node_labels[some] for some in nodes)])
        return labels

    def _generated(self, kind: str, card: Card, prefix: str) -> Ints:
        """A range may run over gaps in the labels."""
        known, found = self.defined[kind], []
        for row in filter(any, card.rows):
            start, end, stride, *_ = *row, "", ""
            first, last, step = int(start), int(end or start), int(stride or 1)
            if step < 1 or last < first:
                raise InputError(f"cannot count from {first} up to {last} in steps of {step}")
            first, last = self.assembly.labels(prefix, [start, end or start])
            within = known[np.searchsorted(known, first) : np.searchsorted(known, last, "right")]
            found.append(within[(within - first) % step == 0])
        return np.concatenate([known[:0], *found])

    def _add(self, kind: str, card: Card, prefix: str, labels: Ints) -> None:
        key = self.key(kind, prefix, card.option(kind))
        self.members[kind][key] = np.union1d(self.members[kind].get(key, labels), labels)
        if kind == "elset" and "internal" in card.options:
            self.internal.add(key)
