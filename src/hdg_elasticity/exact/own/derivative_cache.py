"""The derivatives of a user's displacement: found once, within a time limit, and then kept."""

import hashlib
import json
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.exact.own.steps import Program, recorded
from hdg_elasticity.runtime.atomic import atomic_path

MAX_SECONDS = 30
_SYMBOLIC = Path(__file__).with_name("symbolic.py")


@lru_cache(maxsize=64)
def derivatives_of(displacement: tuple[str, ...], cache: Path | None) -> tuple[Program, Program]:
    """The first and the second. No material enters, so one derivation serves them all."""
    question = json.dumps(asdict(recorded(displacement)))
    key = _digest(question + _SYMBOLIC.read_text(encoding="utf-8"))
    path = cache and cache / f"{key}.txt"
    answer = path and _kept(path)
    if not answer:
        answer = _asked_of_sympy(question)
        if path:
            with atomic_path(path) as scratch:
                scratch.write_text(f"{_digest(answer)}\n{answer}", encoding="utf-8")
    programs = json.loads(answer)
    return Program(**programs["first"]), Program(**programs["second"])


def _asked_of_sympy(question: str) -> str:
    command = [sys.executable, "-P", str(_SYMBOLIC)]  # -P: its neighbours must hide no library
    try:
        done = subprocess.run(
            command, input=question, capture_output=True, text=True, timeout=MAX_SECONDS
        )
    except subprocess.TimeoutExpired:
        reason = f"it takes more than {MAX_SECONDS} s"
    else:
        if done.returncode == 0:
            return done.stdout
        reason = done.stderr.strip().rpartition("\n")[2] or "SymPy was stopped"
    raise InputError(f"cannot differentiate the displacement: {reason}")


def _kept(path: Path) -> str | None:
    with suppress(OSError, ValueError):
        digest, answer = path.read_text(encoding="utf-8").split("\n", 1)
        if digest == _digest(answer):
            return answer
    return None


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
