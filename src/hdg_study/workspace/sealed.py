"""JSON files that carry their own digest, so that any damage shows."""

import json
from pathlib import Path
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.workspace.fingerprint import digest


def write_sealed(path: Path, content: Any) -> None:
    sealed = {"digest": _digest_of(content), "content": content}
    with atomic_path(path) as scratch:
        scratch.write_text(json.dumps(sealed, indent=1), encoding="utf-8")


def read_sealed(path: Path) -> Any:
    try:
        sealed = json.loads(path.read_bytes())
        if sealed["digest"] == _digest_of(sealed["content"]):
            return sealed["content"]
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(f"{path} is missing or damaged: run again, and it is made anew")


def _digest_of(content: Any) -> str:
    return digest([json.dumps(content).encode()])
