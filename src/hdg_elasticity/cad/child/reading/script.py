"""Copy a .geo script and those that it includes, changed as little as lets Gmsh run them here."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from itertools import count
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import decode

# Statements with which a script lays out cells. Those cannot be refined, and Gmsh's own kernel
# cannot forget them.
LAYOUT = r"\b(?:Transfinite|Recombine|Layers|QuadTri\w+)\b[^;]*;"
# Cells across several faces cannot be curved, and a part's meshes are not the script's to save.
NOT_FOR_PARTS = r"\bCompound\s+(?:Curve|Line|Surface|Volume)\s*\{[^;]*;|\bSave\b[^;]*;"

_TEXT = r'"[^"]*"'
_COMMENT = r"//[^\n]*|(?s:/\*.*?\*/)"
_UP_TO_END = rf'(?:{_TEXT}|[^;"])*+'
_BRACKETED = rf'(?:{_TEXT}|[^()"]|\((?:{_TEXT}|[^()"])*+\))*+'
_PATHS = re.compile(
    rf"{_TEXT}|(\b(?:Include|Merge|Save)\b\s*)({_UP_TO_END})(?=;)"
    rf"|(\b(?:ShapeFromFile|ListFromFile|FileExists)\s*\()({_BRACKETED})(?=\))"
)
_WORDS = re.compile(rf'\bInclude\s*"([^"]*)"\s*;|{_TEXT}|\bExists\s*\(\s*(\w+)|\b([A-Za-z_]\w*)')
_SETS = re.compile(r"\s*=(?!=)")


class Copies:
    """Gmsh reads only UTF-8 with no mark, may skip an unended last line, and obeys `Exit`.

    numbers: an assignment to one of these, before the script first reads it, only gives a default.
    without: a pattern of statements to leave out. The numbers of the lines stay.
    """

    def __init__(self, scratch: Path, numbers: Mapping[str, float], without: str) -> None:
        self._scratch, self._numbers, self._without = scratch, numbers, without
        self._serial = count()
        self._open: list[Path] = []
        self._read: set[str] = set()  # of all names
        self._asked: set[str] = set()  # whether they exist
        self._assigned: set[str] = set()  # of the numbers, after they were read
        self._is_whole = True  # whether every included script was found
        self.has_layout = False

    def of(self, script: Path) -> Path:
        self._open.append(script.resolve())
        text, folder = decode(script.read_bytes()), f"{script.absolute().parent.as_posix()}/"
        text = _outside_texts(_COMMENT, "", text)
        text = _outside_texts(r"\bExit\b[^;]*", "Abort", text)
        text = _outside_texts(r"\bCurrentDir(?:ectory)?\b", f'"{folder}"', text)
        text = re.sub(r'StrCat\s*[(\[]\s*"([^"]*)"\s*,\s*"([^"]*)"\s*[)\]]', r'"\1\2"', text)
        self.has_layout |= _outside_texts(LAYOUT, "", text) != text
        text = _outside_texts(self._without, "", text) if self._without else text
        text = _PATHS.sub(lambda match: _from_folder(match, folder), text)
        copy = self._scratch / f"{next(self._serial)}.geo"
        copy.write_text(self._with_numbers(text) + "\n", encoding="utf-8")
        self._open.pop()
        return copy

    def check_used(self, names: set[str]) -> None:
        for name in sorted(names - self._read - self._asked) if self._is_whole else []:
            if name.rpartition("_")[0] not in self._read:  # a~{1} means a_1
                close = get_close_matches(name, self._read, 1)
                close += [other for other in self._read if other.lower() == name.lower()]
                hint = f". Did you mean '{close[-1]}'?" if close else ""
                raise InputError(f"the script never uses the parameter '{name}'{hint}")

    def check_kept(self, name: str, final: list[float]) -> None:
        if name in self._assigned and final != [self._numbers[name]]:
            raise InputError(
                f"the script assigns '{name}' again after it has used it, which overrides the "
                f"parameter. Assign it once, at the top: DefineConstant[{name} = …];"
            )

    def _with_numbers(self, text: str) -> str:
        """Go through the names in the order in which Gmsh meets them, and into included files."""
        pieces, done = [], 0
        for match in _WORDS.finditer(text):
            included, asked, name = match.groups()
            if match.start() < done:
                continue
            if included is not None:
                pieces += [text[done : match.start(1)], self._included(Path(included))]
                done = match.end(1)
            elif asked:
                self._asked.add(asked)
            elif name == "Include":
                self._is_whole = False
            elif name and not _SETS.match(text, match.end()):
                self._read.add(name)
            elif name in self._numbers and (value := self._overriding(name, text, match.start())):
                default = value[1].count("\n") * "\n"
                pieces += [text[done : value.start(1)], f"{float(self._numbers[name])!r}{default}"]
                done = value.end(1)
        return "".join(pieces) + text[done:]

    def _overriding(self, name: str, text: str, start: int) -> re.Match[str] | None:
        """The value that is assigned there, if it is only a default."""
        before = text[text.rfind(";", 0, start) + 1 : start]
        value = re.compile(rf"\w+\s*=({_UP_TO_END});").match(text, start)
        if "DefineConstant" in before or not value or re.search(rf"\b{name}\b", _bare(value[1])):
            return None
        if name not in self._read:
            return value
        if not re.search(rf"If\s*\(.*\b{name}\b", before):  # as in a limit on its range
            self._assigned.add(name)
        return None

    def _included(self, script: Path) -> str:
        if not script.is_file() or script.resolve() in self._open:
            self._is_whole = False
            return script.as_posix()
        return self.of(script).as_posix()


def _bare(code: str) -> str:
    return re.sub(_TEXT, "", code)


def _outside_texts(pattern: str, new: str, text: str) -> str:
    return re.sub(f"({_TEXT})|{pattern}", lambda m: m[1] or new + "\n" * m[0].count("\n"), text)


def _from_folder(match: re.Match[str], folder: str) -> str:
    """Gmsh would look for a file beside the copy."""
    command, path = match[1] or match[3], match[2] or match[4]
    if not path:
        return match[0]
    if re.fullmatch(rf"\s*{_TEXT}\s*", path):
        return f'{command}"{Path(folder, path.strip()[1:-1]).as_posix()}"'
    path = path.replace("\n", " ")
    is_absolute = f'!StrCmp(StrSub({path}, 0, 1), "/") || StrFind({path}, ":")'
    return f'{command}StrChoice({is_absolute}, {path}, StrCat("{folder}", {path}))'
