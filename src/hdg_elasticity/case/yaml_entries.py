"""YAML read by context, with line numbers.

Every scalar stays text until its key says what it is. So `210e9` is a number, a group may be
called `no` or `010`, and a repeated key is seen.
"""

import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise

import yaml

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number, unknown_key
from hdg_elasticity.problem.expressions import DECIMAL_POINT, constant, parse_formula

_BLANKS = ("", "~", "null", "none")


@dataclass(frozen=True)
class Entry:
    node: yaml.Node
    path: str

    def error(self, message: str) -> InputError:
        where = f"line {self.node.start_mark.line + 1}" + (f", {self.path}" if self.path else "")
        hint = f" ({DECIMAL_POINT})" if self._has_decimal_comma else ""
        return InputError(f"{where}: {message}{hint}")

    @property
    def _has_decimal_comma(self) -> bool:
        """As [0, -9,81] has: only there does no space follow the comma."""
        items = self.node.value if isinstance(self.node, yaml.SequenceNode) else []
        tight = [
            f"{first.value},{second.value}"
            for first, second in pairwise(items)
            if second.start_mark.index == first.end_mark.index + 1
        ]
        return len(tight) < len(items) - 1 and any(
            re.fullmatch(r"[^.]*\d,\d[^.]*", t) for t in tight
        )

    @property
    def _folds_a_comment(self) -> bool:
        start, end = self.node.start_mark, self.node.end_mark
        typed = str(start.buffer)[start.index : end.index].strip()
        lines = typed.split("\n")[typed.startswith(">") : -1]
        return not typed.startswith("|") and any("#" in line for line in lines)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this entry's place to an error that has none."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    def mapping(
        self, allowed: Collection[str] | None = None, required: Collection[str] = ()
    ) -> dict[str, "Entry"]:
        if not isinstance(self.node, yaml.MappingNode) and not self.is_blank:
            raise self.error("expected lines of the form 'key: value'")
        entries: dict[str, Entry] = {}
        for key_node, node in self.node.value if not self.is_blank else []:
            key_entry = Entry(key_node, self.path)
            key = key_entry.text()
            if key in entries:
                raise key_entry.error(f"duplicate key '{key}'")
            if allowed is not None and key not in allowed:
                if key[:1].isdigit():
                    raise key_entry.error(f"unknown key '{key}' ({DECIMAL_POINT})")
                raise key_entry.error(unknown_key(key, allowed))
            entries[key] = Entry(node, f"{self.path}.{key}" if self.path else key)
        for key in required:
            if key not in entries:
                raise self.error(f"the key '{key}' is missing")
        return entries

    def settings(
        self, allowed: Collection[str], required: Collection[str] = ()
    ) -> dict[str, "Entry"]:
        """A mapping in which `null` asks for a key's default. A forgotten value does not."""
        return {
            key: entry
            for key, entry in self.mapping(allowed, required).items()
            if key in required or not (entry.is_blank and entry.node.value)
        }

    def items(self) -> list["Entry"]:
        if not isinstance(self.node, yaml.SequenceNode):
            raise self.error("expected a list, such as [0, 1]")
        return [Entry(node, self.path) for node in self.node.value]

    def rows(self) -> list[list[float]]:
        if not all(isinstance(row.node, yaml.SequenceNode) for row in self.items()):
            raise self.error("expected a list of rows, each in brackets of its own")
        return [[x.number() for x in row.items()] for row in self.items()]

    @property
    def is_blank(self) -> bool:
        return isinstance(self.node, yaml.ScalarNode) and self.node.value.lower() in _BLANKS

    def text(self) -> str:
        if not isinstance(self.node, yaml.ScalarNode) or not self.node.value:
            raise self.error("expected a single value")
        return str(self.node.value)

    def word(self) -> str:
        """One of a few choices, in any case or width of letters."""
        return unicodedata.normalize("NFKC", self.text()).lower()

    def number(self) -> float:
        """The value of a number, or of a constant expression such as 1/3."""
        value = self.number_or_expression()
        if isinstance(value, float):
            return value
        with self.blamed():
            return constant(value)

    def number_or_expression(self, symbols: tuple[str, ...] = ("x", "y", "z")) -> float | str:
        text = self.text().strip()
        if self._folds_a_comment:
            raise self.error(
                "YAML joins these lines, so the # would hide the later ones: begin the value with |"
            )
        if self.is_blank:
            raise self.error(f"expected a number, not {text}")
        try:
            number = float(text.lower().replace(".inf", "inf").replace(".nan", "nan"))
        except ValueError:
            with self.blamed():
                parse_formula(text, symbols)
            return text
        with self.blamed():
            return finite_number(number, "the value")


def parse_yaml(text: str) -> Entry:
    # Tabs and no-break spaces arrive by copy and paste, and mean a space.
    lines = [line.replace("\xa0", " ").expandtabs(2) for line in text.split("\n")]
    try:
        node = yaml.compose("\n".join(lines), Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        hint = " (a tab counts as two spaces)" if "\t" in text else ""
        raise InputError(f"{line}not valid YAML: {error.problem}{hint}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"not valid YAML: {str(error).splitlines()[0]}") from None
    if node is None:
        raise InputError("the file is empty")
    return Entry(node, "")
