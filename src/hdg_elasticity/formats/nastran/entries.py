"""The entries of the bulk data, in small, large or free fields."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import decode, excerpt

_SHORT_EXPONENT = re.compile(r"(?<=[\d.])(?=[+-])")  # 1.5-3 is 1.5E-3
_BEGIN = re.compile(r"\s*BEGIN\s+(\S.*)")


@dataclass
class Entry:
    name: str
    fields: list[str]  # those that follow the name, without the marks of continuation
    where: str

    def integer(self, index: int, default: int = 0) -> int:
        word = self._word(index)
        try:
            return int(word) if word else default
        except ValueError:
            raise self._bad(word, "a whole number") from None

    def real(self, index: int) -> float:
        word = self._word(index)
        try:
            return float(_SHORT_EXPONENT.sub("E", word.replace("D", "E")) or 0)
        except ValueError:
            raise self._bad(word, "a number") from None

    @property
    def set_name(self) -> str:
        """Of a load or support: a number, or in some dialects a word."""
        return self._word(0).lower().lstrip("0") or "0"

    def only(self, fields: slice) -> "Entry":
        """With those of its fields that are not blank."""
        return Entry(self.name, [word for word in self.fields[fields] if word], self.where)

    def _word(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def _bad(self, word: str, kind: str) -> InputError:
        return InputError(f"{self.where}: {self.name} has {excerpt(word)} where {kind} belongs")


def read_entries(source: Source) -> list[Entry]:
    entries: list[Entry] = []
    for where, head, fields in _in_order([(at, *_split(line)) for at, line in _bulk_lines(source)]):
        if head.startswith("=") or (head and any(f.startswith(("=", "*(")) for f in fields)):
            raise InputError(f"{where}: replication with = is not supported: write out each entry")
        if not _continues(head):
            if len(head.split()) > 1 and head.startswith(("GRID", "C")):
                raise InputError(f"{where}: fields must be 8 or 16 columns wide, or end in commas")
            entries.append(Entry(head.rstrip("*_ "), fields, where))  # meshio writes CHEXA_
        elif entries:
            entries[-1].fields += fields
    return entries


def _continues(head: str) -> bool:
    return not head or head[0] in "+*"


def _in_order(lines: list[tuple[str, str, list[str], str]]) -> Iterator[tuple[str, str, list[str]]]:
    """A continuation follows the line that ends in its mark, wherever it stands in the file.

    The first character of a mark is no part of it. Without a match, it continues the line above.
    """
    ends = defaultdict(list)
    for index, (_, _, _, end) in enumerate(lines):
        if end[1:]:
            ends[end[1:].strip()].append(index)
    starts: list[int] = []
    following: dict[int, int] = {}
    for index, (where, head, _, _) in enumerate(lines):
        if not _continues(head) or (not index and head[1:].strip() not in ends):
            starts.append(index)
            continue
        mark, above = head[1:].strip(), lines[index - 1][3][1:].strip()
        parents = [index - 1] if index and mark == above else ends.get(mark, [index - 1])
        if len(parents) > 1 or following.setdefault(parents[0], index) != index:
            raise InputError(
                f"{where}: it is unclear which entry this line continues: put it below that entry"
            )
    reached = 0
    for start in starts:
        at: int | None = start
        while at is not None:
            yield lines[at][:3]
            at, reached = following.get(at), reached + 1
    if reached < len(lines):
        raise InputError("some continuation lines continue only each other")


def _split(line: str) -> tuple[str, list[str], str]:
    """The first field, the data, and the mark of a continuation."""
    if "," in line[:10]:
        head, *fields = map(str.strip, line.split(","))
        count, end = 4 if "*" in head else 8, ""
        if len(fields) == count + 1 and not re.match(r"[+-]?[\d.]*\.|\d", fields[-1]):
            end = fields.pop()
        elif fields[-1] in ("+", "*") or re.match(r"[+*][A-Z]", fields[-1]):
            end, fields[-1] = fields[-1], ""
        return head, fields + [""] * (-len(fields) % count), end
    line = line.expandtabs(8)
    width = 16 if "*" in line[:8] else 8
    fields = [line[i : i + width].replace(" ", "") for i in range(8, 72, width)]
    return line[:8].strip(), fields, line[72:80].rstrip()


def _bulk_lines(source: Source) -> list[tuple[str, str]]:
    kept: list[tuple[str, str]] = []
    has_begun = False
    for where, line in _lines(source):
        if line.lstrip().startswith("ENDDATA"):
            return kept
        if begin := _BEGIN.match(line):
            if has_begun or begin[1].strip() != "BULK":
                raise InputError(f"{where}: superelements and modules are not supported")
            kept, has_begun = [], True
        else:
            kept.append((where, line))
    if has_begun or source.data.startswith(b"$ Created by Gmsh"):
        raise InputError("the file is truncated: its bulk data have no ENDDATA")
    note("file-incomplete", "the file has no ENDDATA, so check that it is whole")
    return kept


def _lines(source: Source) -> Iterator[tuple[str, str]]:
    """In upper case, without comments, and with the included files."""
    lines = enumerate(decode(source.data).split("\n"), start=1)
    for number, line in lines:
        if line.lstrip()[:7].upper() == "INCLUDE":
            name = line.strip()[7:].strip(" ,\t")
            while name.count("'") == 1 and (more := next(lines, None)):
                name += more[1].strip()
            name = name.split(name[0])[1] if name[:1] in ("'", '"') else name.partition("$")[0]
            yield from _lines(source.include(name.strip(), source.line(number)))
        elif (text := line.partition("$")[0].rstrip()) and not text.startswith(("//", "#")):
            yield source.line(number), text.upper()
