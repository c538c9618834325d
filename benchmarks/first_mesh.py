"""Time `info` and the first mesh of our parts, or of others: `first_mesh.py FILE …`."""

import os
import sys
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from timing import COMMAND, print_header, print_row, timed

import hdg_elasticity as hdg

ROOT = Path(__file__).parents[1]
PARTS = [ROOT / "examples/bracket.geo", *sorted(ROOT.glob("benchmarks/parts/*.geo"))]
T = TypeVar("T")


def clocked(work: Callable[[], T]) -> tuple[T, str]:
    """With the seconds on the clock, and those of CPU in this process and its children."""
    start, cpu = time.perf_counter(), sum(os.times()[:4])
    done = work()
    return done, f"{time.perf_counter() - start:.1f} ({sum(os.times()[:4]) - cpu:.1f})"


def first_mesh(path: Path, order: int, is_coarse: bool) -> hdg.Mesh:
    geometry = hdg.Geometry(path)
    mesh, _ = geometry.first_mesh(order, None, is_coarse)
    geometry.close()
    return mesh


def main(parts: Sequence[Path] = PARTS) -> None:
    warnings.simplefilter("ignore", UserWarning)
    print("\nSeconds, with those of CPU in brackets.")
    meshes = ("cells", "largest miss")
    print_header("part", "faces", "info", "order 4", *meshes, "coarse, order 5", *meshes)
    for path in parts:
        run, seconds = clocked(partial(timed, [COMMAND, "info", str(path), "--json"]))
        row = [path.name, len(run.report["faces"]), seconds]
        for order, is_coarse in ((4, False), (5, True)):
            mesh, seconds = clocked(partial(first_mesh, path, order, is_coarse))
            miss = 0 if mesh.misses is None else mesh.misses.max() / mesh.length
            row += [seconds, f"{mesh.n_cells:,}", f"{miss:.2%}"]
        print_row(*row)


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]] or PARTS)
