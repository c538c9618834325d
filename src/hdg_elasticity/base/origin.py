"""The file that a body came from."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError


@dataclass(frozen=True)
class Origin:
    name: str
    sha256: str
    unit: str | None = None  # of its lengths, where that is known


def origin_of(path: Path, unit: str | None = None) -> Origin:
    try:
        with path.open("rb") as file:
            return Origin(path.name, hashlib.file_digest(file, "sha256").hexdigest(), unit)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
