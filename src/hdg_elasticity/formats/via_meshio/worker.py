"""Run one of meshio's readers: `python worker.py FORMAT FILE RESULT`.

Some of them loop for ever, or end the process, so they get a process of their own.
"""

import builtins
import io
import pickle
import sys
from pathlib import Path
from typing import Any

from hdg_elasticity.runtime.libraries import failed_library, import_advice

_MAX_READS_AT_END = 1000
_open = builtins.open


class _EndingFile(io.FileIO):
    """Raises where a reader keeps asking for more of a file that has ended."""

    reads_at_end = 0

    def readinto(self, buffer: Any) -> int | None:
        count = super().readinto(buffer)
        self.reads_at_end += not count
        if self.reads_at_end > _MAX_READS_AT_END:
            raise EOFError("it ends too early")
        return count


def _guarded_open(file: Any, mode: str = "r", *arguments: Any, **options: Any) -> Any:
    if mode not in ("r", "rt", "rb") or arguments or options:
        return _open(file, mode, *arguments, **options)
    stream = io.BufferedReader(_EndingFile(file))
    return stream if mode == "rb" else io.TextIOWrapper(stream, "utf-8", errors="replace")


def _parsed(name: str, path: str) -> Any:
    from meshio._helpers import reader_map
    from meshio._mesh import topological_dimension

    # meshio 5.3.5 parses these two, and then fails for want of their dimension.
    topological_dimension.update(wedge15=3, pyramid13=3)
    builtins.open = _guarded_open
    return reader_map[name](path)


def _result(name: str, path: str) -> dict[str, Any]:
    try:
        mesh = _parsed(name, path)
    except (Exception, SystemExit) as error:  # its parsers fail in every possible way
        if library := failed_library(error):
            return {"needs": import_advice(library, error)}
        return {"error": str(error) or type(error).__name__}
    cells = [(block.type, block.data) for block in mesh.cells]
    fields = ("points", "cell_data", "cell_sets", "point_sets")
    return {"cells": cells} | {field: getattr(mesh, field) for field in fields}


if __name__ == "__main__":
    Path(sys.argv[3]).write_bytes(pickle.dumps(_result(sys.argv[1], sys.argv[2])))
