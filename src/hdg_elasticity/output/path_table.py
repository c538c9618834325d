"""The values along paths, as a CSV file."""

import csv
import os
from collections.abc import Mapping

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.runtime.atomic import atomic_path


def write_paths(path: str | os.PathLike[str], paths: Mapping[str, Mapping[str, Floats]]) -> None:
    """A row for each point; outside the body its values are empty."""
    with atomic_path(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["path", *next(iter(paths.values()))])
        for name, columns in paths.items():
            # So that a spreadsheet takes no name for a formula.
            text = f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name
            for row in np.column_stack(list(columns.values())).tolist():
                writer.writerow([text, *("" if np.isnan(value) else value for value in row)])
