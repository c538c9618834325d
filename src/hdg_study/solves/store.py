"""Every result is kept, one file a case, stamped with the code and the files behind it.

Snakemake reruns a job whole when a case is added, and several studies may want one case.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_study.planning.cases import Case
from hdg_study.planning.sources import files_of
from hdg_study.workspace.fingerprint import code_fingerprint, digest
from hdg_study.workspace.sealed import read_sealed, write_sealed

Row = dict[str, Any]


class StoredCase:
    def __init__(self, store: Path, case: Case) -> None:
        steps = ["solve", "case"] if case.formula or case.case_file else ["solve"]
        parts = [*map(code_fingerprint, steps), *map(_digest_of_file, files_of(case))]
        self.stamp = digest(part.encode() for part in parts)
        self.path = store / f"{case.name}.json"

    def read(self) -> Row | None:
        with suppress(InputError):
            stored = read_sealed(self.path)
            if stored["stamp"] == self.stamp:
                return dict(stored["row"])
        return None

    def write(self, row: Row) -> None:
        write_sealed(self.path, {"stamp": self.stamp, "row": row})

    @contextmanager
    def reserved(self, wait: bool) -> Iterator[bool]:
        """Keep other jobs from solving the case. Yields False if one is at it already."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(self.path.with_name(".lock"), os.O_CREAT | os.O_WRONLY)
        own_byte = int(digest([self.path.name.encode()])[:7], 16)
        is_ours = True
        try:
            fcntl.lockf(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB), 1, own_byte)
        except (BlockingIOError, PermissionError):
            is_ours = False
        except OSError:  # a file system without locks: at worst, a case is solved twice
            pass
        try:
            yield is_ours
        finally:
            os.close(descriptor)


@cache
def _digest_of_file(path: str) -> str:
    return digest([Path(path).read_bytes()])
