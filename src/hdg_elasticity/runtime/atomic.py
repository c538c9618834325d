"""Write a file whole or not at all."""

import os
import re
import socket
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError

# 32 digits: 8 for the machine, 8 for the process, and 16 at random.
SCRATCH_NAME = re.compile(r"\.([0-9a-f]{8})([0-9a-f]{8})[0-9a-f]{16}\.partial")
_MACHINE = f"{zlib.crc32(os.fsencode(socket.gethostname())):08x}"


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces `path` on success."""
    target = Path(path).resolve()
    name = f".{_MACHINE}{os.getpid():08x}{uuid.uuid4().hex[:16]}.partial{target.suffix}"
    scratch = target.with_name(name)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _remove_orphans(target.parent)
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        if os.path.lexists(scratch):
            scratch.unlink()


@cache
def _remove_orphans(folder: Path) -> None:
    """The scratch files of processes that were killed on this machine."""
    with suppress(OSError):
        for match in filter(None, map(SCRATCH_NAME.match, os.listdir(folder))):
            if match[1] == _MACHINE:
                import psutil  # rarely needed

                if not psutil.pid_exists(int(match[2], 16)):
                    (folder / match.string).unlink(missing_ok=True)
