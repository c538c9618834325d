"""Named sets of cells or of faces."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from unicodedata import normalize

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import did_you_mean


@dataclass(frozen=True, eq=False)
class Groups:
    """A group from a file also answers to its number."""

    kind: str
    members: Mapping[str, Ints] = field(default_factory=dict)
    numbers: Mapping[int, str] = field(default_factory=dict)
    defects: Mapping[str, str] = field(default_factory=dict)  # why a group must not be used
    unused: tuple[str, ...] = ()  # the file's groups that hold neither cells nor faces

    def find(self, key: str | int) -> Ints:
        # An accent can be stored as one character or as two.
        names = {str(number): name for number, name in self.numbers.items()}
        names |= {normalize("NFC", name): name for name in self.members}
        name = names.get(normalize("NFC", str(key)))
        if name is None and str(key) in self.unused:
            raise InputError(
                f"the group '{key}' holds no {self.kind}s: it is empty, or of points or edges. "
                "Conditions need a group of faces (curves in 2D), and materials one of cells"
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
        return replace(self, members={**self.members, name: members})
