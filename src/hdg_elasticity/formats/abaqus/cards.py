"""The keyword cards of an input file, with their abbreviations spelled out."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import decode, excerpt

# The parameters that are read. Others get a note, unless they change the mesh or look misspelt.
_PARAMETERS = {
    "node": "input nset system",
    "element": "type elset input",
    "nset": "nset elset generate instance internal unsorted input",
    "elset": "elset generate instance internal unsorted input",
    "surface": "name type combine crop internal property trim definition filletradius "
    "regiontype maxratio nooffset nothick scalethick input",
    "instance": "name part",
    "include": "input",
    "system": "",
    "part": "name",
    "assembly": "name",
}
_CHANGING = {"element": "offset solidelementnumbering file", "instance": "instance library"}
# These make or move nodes and elements.
REFUSED = (
    *("ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "imperfection", "import", "adjust"),
    *("symmetricmodelgeneration", "parametershapevariation"),
)
_KEYWORDS = (
    *(*_PARAMETERS, *REFUSED, "endpart", "endinstance", "endassembly"),
    *("boundary", "cload", "dload", "foundation"),
)
_OLD_NAMES = {"surfacedefinition": ("surface", {}), "contactnodeset": ("nset", {"name": "nset"})}
_FIELD = re.compile(r'((?:"[^"]*"|[^,])*),')
_PARAMETER = re.compile(r"[a-z][a-z ]*=|(gen[erat]*|internal|unsorted)\s*(,|$)", re.IGNORECASE)


@dataclass
class Card:
    keyword: str  # in lower case, and without blanks
    options: dict[str, str]
    where: str
    rows: list[list[str]] = field(default_factory=list)

    def option(self, name: str) -> str:
        if not self.options.get(name):
            raise InputError(f"*{self.keyword} lacks {name}=")
        return self.options[name]

    def choice(self, name: str, values: tuple[str, ...]) -> str:
        """The first of the values is the default."""
        given = folded(self.options.get(name, values[0]))
        return _spelled_out(given, values) or given

    @property
    def words(self) -> list[str]:
        return [word for row in self.rows for word in row if word]

    @contextmanager
    def located(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.where}: {error}") from None
        except (ValueError, IndexError, OverflowError) as error:
            reason = f"has bad data: {str(error)[:120]}"
            if any(word.startswith("<") for word in self.words):
                reason = "uses a <parameter>, which is not supported: put in its value"
            raise InputError(f"{self.where}: *{self.keyword} {reason}") from None


def read_cards(source: Source, cards: list[Card] | None = None) -> list[Card]:
    cards = cards or [Card("", {}, "")]
    for number, line in _lines(decode(source.data)):
        if not line.startswith("*"):
            cards[-1].rows.append([word.strip(' \t"') for word in _fields(line)])
            continue
        card = _card(line, source.line(number))
        if card.keyword != "include":
            cards.append(card)
        if card.keyword == "include" or (card.keyword in _PARAMETERS and "input" in card.options):
            with card.located():
                name = card.option("input")
            read_cards(source.include(name, card.where), cards)
    return cards


def _card(line: str, where: str) -> Card:
    head, *fields = _fields(line[1:])
    keyword = folded(head)
    if len(keyword) > 2 and keyword != "parameter":
        keyword = _spelled_out(keyword, _KEYWORDS) or keyword
    if "=" in keyword and keyword.startswith(tuple(_PARAMETERS)):
        raise InputError(f"{where}: {excerpt(line)} needs a comma after its keyword")
    old = _spelled_out(keyword, _OLD_NAMES) if len(keyword) > len("surface") else None
    keyword, renamed = _OLD_NAMES[old] if old else (keyword, {})
    options = {}
    for key, _, value in (text.partition("=") for text in fields if text.strip()):
        name = renamed.get(folded(key), folded(key))
        options[_parameter(keyword, name, where)] = value.strip(' \t"')
    return Card(keyword, options, where)


def _parameter(keyword: str, given: str, where: str) -> str:
    if keyword not in _PARAMETERS:
        return given
    known = _PARAMETERS[keyword].split()
    if name := _spelled_out(given, known):
        return name
    doubtful = [*known, *_CHANGING.get(keyword, "").split()]
    if any(name.startswith(given) or given.startswith(name) for name in doubtful) or (
        get_close_matches(given, doubtful, cutoff=0.75)
    ):
        raise InputError(
            f"{where}: the parameter {excerpt(given)} of *{keyword} is ambiguous or not "
            f"supported; those that are read: {_PARAMETERS[keyword] or 'none'}"
        )
    note("left-out", f"the parameter {excerpt(given)} of *{keyword} is unknown, and is ignored")
    return given


def _fields(line: str) -> list[str]:
    return _FIELD.findall(line + ",") if '"' in line else line.split(",")


def folded(text: str) -> str:
    """Keywords and names ignore case and blanks."""
    return "".join(text.lower().split())


def _spelled_out(start: str, names: Iterable[str]) -> str | None:
    fitting = [name for name in names if name.startswith(start)]
    return start if start in fitting else fitting[0] if len(fitting) == 1 else None


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Without comments, and with a keyword line joined to its continuation."""
    held: tuple[int, str] | None = None
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if not line or line.startswith("**"):
            continue
        if held and _PARAMETER.match(line):
            number, line = held[0], held[1] + line
        elif held:
            yield held
        held = (number, line) if line.startswith("*") and line.endswith(",") else None
        if not held:
            yield number, line
    if held:
        yield held
