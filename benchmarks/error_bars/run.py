"""Hold the error bars against known answers (docs/parts.md). The status is 1 if one misses."""

import argparse
import csv
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from plot import draw
from problems import SUITE

from hdg_elasticity.runtime.atomic import atomic_path

ACCURACIES = (0.05, 0.01, 0.002)
TABLE, PICTURE = Path("results/error_bars.csv"), Path("figures/error_bars.png")
Row = dict[str, Any]


def measured(name: str, accuracy: float, progress: bool = False) -> Iterator[Row]:
    benchmark = SUITE[name]
    result = benchmark.solved(accuracy, progress=progress, time_limit=3600)
    for known in benchmark.known:
        if known.at is None:
            found = getattr(result, known.of)
            quantity, value, bar = known.of, *((found.von_mises, found.error) if found else (0, 0))
        elif np.ndim(known.value):
            probe = result.probes[str(known.at)]
            quantity, value, bar = "displacement", probe.displacement, probe.displacement_error
        else:
            probe = result.probes[str(known.at)]
            quantity, value, bar = "stress", probe.von_mises, probe.von_mises_error
        size = np.sqrt(np.nansum(np.square(known.value)))
        error = np.sqrt(np.nansum(np.square(value - np.array(known.value))))
        shares = {"error": error / size, "bar": bar / size, "doubt": known.doubt / size}
        setting = {"problem": name, "accuracy": accuracy, "quantity": quantity, "at": known.at}
        yield setting | shares | {"converged": result.converged, "cells": result.mesh.n_cells}


def verdict(rows: list[Row]) -> tuple[str, bool]:
    """An error counts against its bar as far as it exceeds the doubt about the answer."""
    error, bar, doubt = (
        np.array([float(row[key]) for row in rows]) for key in ("error", "bar", "doubt")
    )
    misses, median = (error - doubt) / bar, np.median(bar / np.maximum(error, 1e-16))
    unmet = {(row["problem"], row["accuracy"]) for row in rows if str(row["converged"]) != "True"}
    text = (
        f"{np.sum(misses <= 1)} of {len(rows)} bars hold the answer; the largest error is "
        f"{misses.max():.2f} bars; the median bar is {median:.1f} errors; {len(unmet)} runs "
        "did not converge"
    )
    return text, bool(misses.max() <= 1 and not unmet)


def save(rows: list[Row]) -> None:
    with atomic_path(TABLE) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SUITE, default=list(SUITE), metavar="PROBLEM")
    parser.add_argument("--accuracy", nargs="+", type=float, default=ACCURACIES)
    parser.add_argument("--progress", action="store_true")
    arguments, rows = parser.parse_args(), []
    for accuracy in arguments.accuracy:
        for name in arguments.only:
            own = list(measured(name, accuracy, arguments.progress))
            pairs = (f"{row['quantity'][0]} {row['error']:.1e}/{row['bar']:.1e}" for row in own)
            print(f"{name}, {accuracy:g}, {own[0]['cells']} cells:", *pairs, sep="  ", flush=True)
            rows += own
            save(rows)
    text, is_honest = verdict(rows)
    draw(rows, text, PICTURE)
    print(text)
    return int(not is_honest)


if __name__ == "__main__":
    sys.exit(main())
