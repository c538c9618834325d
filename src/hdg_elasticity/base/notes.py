"""Notes: what a user should know of a result, as data (docs/trust.md).

Any code may `note` something. A public function gathers the notes made within it, keeps them on
its result, and passes them on. Only the outermost gives them as warnings.
"""

import contextlib
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_OURS = str(Path(__file__).parents[1]), contextlib.__file__  # frames that are not the user's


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


_receiver: ContextVar[Callable[[Note], None] | None] = ContextVar("notes", default=None)


def note(code: str, text: str, at: Iterable[float] | None = None) -> None:
    pass_on([Note(code, text, None if at is None else tuple(at))])


def pass_on(notes: Iterable[Note]) -> None:
    """To whoever gathers notes, or else to the user as warnings."""
    receive = _receiver.get() or _warn
    for own in notes:
        receive(own)


@contextmanager
def gathering_notes(show: Callable[[Note], None] | None = None) -> Iterator[list[Note]]:
    """The notes made within go to this list, each once, and no further but to `show`."""
    notes: list[Note] = []

    def receive(own: Note) -> None:
        if own not in notes:
            notes.append(own)
            if show:
                show(own)

    token = _receiver.set(receive)
    try:
        yield notes
    finally:
        _receiver.reset(token)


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
    while frame.f_back and frame.f_code.co_filename.startswith(_OURS):
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "")
    warnings.warn_explicit(own.text, UserWarning, frame.f_code.co_filename, frame.f_lineno, module)
