"""What a STEP file says and Gmsh does not pass on: its bodies, their names, and its unit."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hdg_elasticity.formats.common.text import decode

_TEXT = r"'(?:[^']|'')*+'"
_COMMENT = r"(?s:/\*.*?\*/)"
_RECORD = re.compile(rf"#(\d+)\s*=\s*(\w*)((?:[^;'/]++|{_TEXT}|{_COMMENT}|/)*+);")
_ESCAPE = re.compile(r"\\X([24])\\([0-9A-Fa-f]+)\\X0\\|\\X\\([0-9A-Fa-f]{2})|\\S\\(.)|\\(\\)|'(')")
_SOLIDS = ("MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "TESSELLATED_SOLID")
_BODIES = (*_SOLIDS, "SHELL_BASED_SURFACE_MODEL")
_UNNAMED = re.compile(r"Open CASCADE STEP translator.*|SOLID|COMPOUND|SHELL|NONE|None|=>\[.*|")


@dataclass(frozen=True)
class Body:
    record: int
    name: str
    product: str
    faces: int
    is_solid: bool


def authored(name: str) -> str:
    """Or nothing, if a program made it up."""
    return "" if _UNNAMED.fullmatch(name.strip()) else name.strip()


class StepFile:
    def __init__(self, path: Path) -> None:
        records = _RECORD.findall(decode(path.read_bytes()).replace("\n", ""))
        self._kind = {int(number): kind.upper() for number, kind, _ in records}
        self._rest = {int(number): rest for number, _, rest in records}
        self._by_kind = defaultdict(list)
        for number, kind in self._kind.items():
            self._by_kind[kind].append(number)

    def bodies(self) -> list[Body]:
        """One for each use in an assembly, in the order in which OpenCASCADE reads them."""
        children, shapes, linked = defaultdict(list), defaultdict(list), defaultdict(list)
        for parent, child in self._pairs("NEXT_ASSEMBLY_USAGE_OCCURRENCE"):
            children[parent].append(child)
        for definition, shape in self._pairs("SHAPE_DEFINITION_REPRESENTATION"):
            for product in self._refs(definition, "PRODUCT_DEFINITION"):
                shapes[product].append(shape)
        for first, second in self._pairs("SHAPE_REPRESENTATION_RELATIONSHIP"):
            linked[first].append(second)
            linked[second].append(first)

        def of_shape(shape: int, seen: set[int]) -> Iterator[int]:
            if shape not in seen:
                seen.add(shape)
                yield from self._refs(shape, *_BODIES)
                for other in linked[shape]:
                    yield from of_shape(other, seen)

        def of_product(definition: int, above: set[int]) -> Iterator[Body]:
            for child in children[definition]:
                yield from () if child in above else of_product(child, above | {child})
            seen: set[int] = set()
            own = [body for shape in shapes[definition] for body in of_shape(shape, seen)]
            for body in own:
                yield self._body(body, self._product_name(definition), len(own) == 1)

        roots = sorted(shapes.keys() - {child for own in children.values() for child in own})
        found = [body for root in roots for body in of_product(root, {root})]
        strays = {n for kind in _BODIES for n in self._by_kind[kind]} - {b.record for b in found}
        return found + [self._body(number, "", False) for number in sorted(strays)]

    def other_files(self) -> list[str]:
        names = (self._texts(number)[0] for number in self._by_kind["DOCUMENT_FILE"])
        return [name for name in names if name.lower().endswith((".step", ".stp"))]

    def unit(self) -> str | None:
        """Of length, as the shapes use it. A foreign unit is defined by a metric one."""
        shapes = [n for n, kind in self._kind.items() if kind.endswith("SHAPE_REPRESENTATION")]
        shapes = [shape for shape in shapes if self._refs(shape, *_BODIES)] or shapes
        contexts = [context for shape in shapes for context in self._refs(shape)[-1:]]
        units = [self._rest[unit] for context in contexts for unit in self._refs(context)]
        pattern = r"CONVERSION_BASED_UNIT\s*\(\s*'(\w+)'|SI_UNIT\s*\(([^)]*)\)"
        found = (re.search(pattern, unit) for unit in units if "LENGTH_UNIT" in unit)
        names = {re.sub(r"\W", "", own[1] or own[2]).lower() for own in found if own}
        return " and ".join(sorted(names)) or None

    def _body(self, number: int, product: str, is_alone: bool) -> Body:
        """A part's only body has mostly a name that nobody chose, such as its last feature's."""
        own = authored(self._texts(number)[0])
        shells = [(self._refs(n, "CLOSED_SHELL") or [n])[0] for n in self._refs(number)]
        faces = sum(len(self._refs(shell)) for shell in shells)
        name = (product or own) if is_alone else (own or product)
        return Body(number, name, product, faces, self._kind[number] in _SOLIDS)

    def _product_name(self, definition: int) -> str:
        for formation in self._refs(definition, "PRODUCT_DEFINITION_FORMATION"):
            for product in self._refs(formation, "PRODUCT"):
                identifier, name, *_ = self._texts(product)
                return authored(name or identifier)
        return ""

    def _pairs(self, kind: str) -> list[list[int]]:
        return [refs[:2] for n in self._by_kind[kind] if len(refs := self._refs(n)) >= 2]

    def _refs(self, number: int, *kinds: str) -> list[int]:
        """The records to which one refers, perhaps only of the kinds that begin so."""
        refs = re.findall(rf"{_TEXT}|{_COMMENT}|#(\d+)", self._rest[number])
        known = (int(ref) for ref in refs if ref and int(ref) in self._kind)
        return [ref for ref in known if self._kind[ref].startswith(kinds or "")]

    def _texts(self, number: int) -> list[str]:
        """At least two."""
        texts = re.findall(rf"{_COMMENT}|({_TEXT})", self._rest[number])
        return [_ESCAPE.sub(_unescaped, text[1:-1]) for text in texts if text] + ["", ""]


def _unescaped(match: re.Match[str]) -> str:
    width, wide, byte, shifted, backslash, quote = match.groups()
    if wide:
        encoding = "utf-16-be" if width == "2" else "utf-32-be"
        return bytes.fromhex(wide[: len(wide) // 2 * 2]).decode(encoding, errors="replace")
    if byte or shifted:
        return chr(int(byte, 16) if byte else ord(shifted) + 128)
    return backslash or quote
