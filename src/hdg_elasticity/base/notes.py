"""Notes: what a user should know of a result, as data (docs/trust.md).

Any code may `note` something. A public function gathers the notes made within it, keeps them on
its result, and passes them on. Only the outermost gives them as warnings.
"""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_PACKAGE = str(Path(__file__).parents[1])


@dataclass(frozen=True)
class Note:
    code: str  # a short name that stays, for programs to match
    text: str
    at: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        if self.at is not None:
            object.__setattr__(self, "at", tuple(map(float, self.at)))

    def __str__(self) -> str:
        return self.text

    def as_dict(self) -> dict[str, Any]:
        place = {} if self.at is None else {"at": list(self.at)}
        return {"code": self.code, "text": self.text} | place


_gathering: ContextVar[list[Note] | None] = ContextVar("notes", default=None)


def note(code: str, text: str, at: Iterable[float] | None = None) -> None:
    pass_on([Note(code, text, None if at is None else tuple(at))])


def pass_on(notes: Iterable[Note]) -> None:
    """To whoever gathers notes, or else to the user as warnings."""
    gathered = _gathering.get()
    for own in notes:
        if gathered is None:
            _warn(own)
        elif own not in gathered:
            gathered.append(own)


@contextmanager
def gathering_notes() -> Iterator[list[Note]]:
    """The notes made within go to this list, each once, and no further."""
    notes: list[Note] = []
    token = _gathering.set(notes)
    try:
        yield notes
    finally:
        _gathering.reset(token)


@contextmanager
def keeping_notes() -> Iterator[list[Note]]:
    """As `gathering_notes`, but they are passed on too, even after an error."""
    try:
        with gathering_notes() as notes:
            yield notes
    finally:
        pass_on(notes)


def _warn(own: Note) -> None:
    """From the user's line. With no registry, Python does not hide a note that comes again."""
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "")
    warnings.warn_explicit(own.text, UserWarning, frame.f_code.co_filename, frame.f_lineno, module)
