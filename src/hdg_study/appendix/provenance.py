"""Where the results came from."""

import json
import os
import platform
import re
import subprocess
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import psutil

from hdg_study.planning.cases import Config
from hdg_study.workspace.fingerprint import code_fingerprint, digest
from hdg_study.workspace.root import ROOT

_PACKAGES = "numpy scipy fenics-basix pyamg meshio scikit-fem pandas matplotlib snakemake typst"


def provenance(settings: Config) -> list[tuple[str, str]]:
    config = digest([json.dumps(settings, sort_keys=True).encode()])
    return [
        ("Commit", _commit(ROOT)),
        ("Solver code", f"digest {code_fingerprint('solve')}"),
        ("Config", f"digest {config}; the table of studies lists it"),
        ("Python", platform.python_version()),
        ("Packages", ", ".join(f"{name} {_version(name)}" for name in _PACKAGES.split())),
        ("Machine", machine()),
    ]


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    processor = model[1] if model else platform.processor() or "unknown processor"
    memory = psutil.virtual_memory().total / 2**30
    system = f"{platform.system()} {platform.machine()}"
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {system}"


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "absent"


def _commit(checkout: Path) -> str:
    if not (checkout / ".git").exists():  # an installed package may lie in another repository
        return f"unknown: hdg-elasticity {_version('hdg-elasticity')}, not from a Git checkout"
    command = ["git", "describe", "--always", "--abbrev=12", "--dirty= with uncommitted changes"]
    try:
        done = subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return "unknown: not a Git checkout"
    return done.stdout.strip()
