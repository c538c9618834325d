"""Named sets of cells, faces, edges or points."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from unicodedata import normalize

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import did_you_mean


@dataclass(frozen=True, eq=False)
class Groups:
    """A group from a file also answers to its number.

    Members are indices; those of edges are rows of two vertices, the lower first.
    """

    kind: str
    members: Mapping[str, Ints] = field(default_factory=dict)
    numbers: Mapping[int, str] = field(default_factory=dict)
    defects: Mapping[str, str] = field(default_factory=dict)  # why a group must not be used
    unused: tuple[str, ...] = ()  # the file's groups that hold neither cells nor faces
    entities: Mapping[int, Ints] = field(default_factory=dict)  # by Gmsh's number of each

    def name_of(self, key: str | int) -> str | None:
        # An accent can be stored as one character or as two.
        names = {str(number): name for number, name in self.numbers.items()}
        names |= {normalize("NFC", name): name for name in self.members}
        return names.get(normalize("NFC", str(key)))

    def find(self, key: str | int) -> Ints:
        name = self.name_of(key)
        if name is None and str(key) in self.unused:
            raise InputError(
                f"the group '{key}' holds no {self.kind}s: it is empty, or of points or edges. "
                "Loads need a group of faces (curves in 2D), and materials one of cells"
            )
        if name is None:
            known = ", ".join(map(self.label, self.members)) or "none"
            hint = did_you_mean(key, self.members)
            raise InputError(f"unknown {self.kind} group '{key}'{hint}; the mesh has: {known}")
        if name in self.defects:
            raise InputError(f"the {self.kind} group '{key}' is unusable: {self.defects[name]}")
        return self.members[name]

    def number_of(self, name: str) -> int | None:
        return next((number for number, known in self.numbers.items() if known == name), None)

    def label(self, name: str) -> str:
        number = self.number_of(name)
        return name if number is None or str(number) == name else f"{name} ({number})"

    def plus(self, name: str, members: Ints) -> "Groups":
        if not len(members):
            raise InputError(f"the new {self.kind} group '{name}' would be empty")
        defects = self.without(name).defects
        return replace(self, members={**self.members, name: members}, defects=defects)

    def without(self, name: str) -> "Groups":
        return replace(
            self,
            members={key: value for key, value in self.members.items() if key != name},
            numbers={number: key for number, key in self.numbers.items() if key != name},
            defects={key: value for key, value in self.defects.items() if key != name},
        )
