"""The keyword cards of an Abaqus input file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from hdg_elasticity.exceptions import InputError
from hdg_elasticity.formats.text import decode, read_bytes

_MAX_INCLUDE_DEPTH = 5
_FIELD = re.compile(r'(?:"[^"]*"|[^,])+')


@dataclass
class Card:
    keyword: str
    options: dict[str, str]
    where: str
    rows: list[list[str]] = field(default_factory=list)

    def option(self, name: str) -> str:
        if not self.options.get(name):
            raise InputError(f"{self.where}: *{self.keyword} lacks {name}=")
        return self.options[name]

    @property
    def words(self) -> list[str]:
        return [word for row in self.rows for word in row if word]


def read_cards(path: Path, data: bytes, max_bytes: int) -> list[Card]:
    return _cards(path, data, max_bytes, [Card("", {}, "")], depth=0)


def _cards(path: Path, data: bytes, max_bytes: int, cards: list[Card], depth: int) -> list[Card]:
    for number, line in _lines(decode(data)):
        if not line.startswith("*"):
            cards[-1].rows.append([word.strip(' \t"') for word in line.split(",")])
            continue
        keyword, *fields = _FIELD.findall(line)
        pairs = (text.partition("=") for text in fields)
        options = {key.strip().lower(): value.strip(' \t"') for key, _, value in pairs}
        where = f"line {number}" + (f" of {path.name}" if depth else "")
        card = Card(" ".join(keyword[1:].lower().split()), options, where)
        if card.keyword != "include":
            cards.append(card)
        if card.keyword in ("include", "node", "element") and "input" in options:
            if depth >= _MAX_INCLUDE_DEPTH:
                raise InputError(f"{where}: files include each other more than {depth} deep")
            included = path.parent / options["input"]
            try:
                content = read_bytes(included, max_bytes)
            except InputError as error:
                raise InputError(f"{where}: {included}: {error}") from None
            _cards(included, content, max_bytes, cards, depth + 1)
    return cards


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Without comments, and with a keyword line joined to its continuation."""
    held: tuple[int, str] | None = None
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if not line or line.startswith("**"):
            continue
        if held and not line.startswith("*") and re.match("[A-Za-z]", line):
            number, line = held[0], held[1] + line
        elif held:
            yield held
        held = (number, line) if line.startswith("*") and line.endswith(",") else None
        if not held:
            yield number, line
    if held:
        yield held
