"""Where results came from: the commit, the libraries and the machine."""

import os
import platform
import re
import subprocess
from importlib.metadata import PackageNotFoundError, distributions, version
from pathlib import Path
from typing import Any

from hdg_study.workspace.fingerprint import code_fingerprint
from hdg_study.workspace.root import ROOT

_PACKAGES = (
    "hdg-elasticity numpy scipy sympy fenics-basix pyamg meshio gmsh scikit-fem pandas matplotlib "
    "pymetis snakemake typst"
)
_DESCRIBE = ("describe", "--always", "--abbrev=12", "--dirty= with uncommitted changes")


def provenance() -> dict[str, Any]:
    """`folder_commit` is that of the working folder, if the user keeps it in Git."""
    return commit() | {
        "folder_commit": _git(Path(), *_DESCRIBE),
        "solver_digest": code_fingerprint("solve"),
        "python": platform.python_version(),
        "packages": {name: own for name in _PACKAGES.split() if (own := _version(name))},
        "blas": _blas(),
        "machine": machine(),
    }


def commit() -> dict[str, str | None]:
    """Of this project, with its date. An installed copy has both from `setup.py`."""
    if (ROOT / ".git").exists():  # an installed package may lie in another repository
        return {"commit": _git(ROOT, *_DESCRIBE), "date": _git(ROOT, "log", "-1", "--format=%cs")}
    stamp = ROOT / "commit.txt"
    lines = stamp.read_text(encoding="utf-8").splitlines() if stamp.is_file() else [None, None]
    return dict(zip(("commit", "date"), lines, strict=True))


def pinned_versions() -> list[str]:
    """Every installed package but this one, as lines of a requirements file."""
    found = {own.metadata["Name"]: own.version for own in reversed(list(distributions()))}
    names = sorted(filter(None, found.keys() - {"hdg-elasticity"}), key=str.lower)
    return [f"{name}=={found[name]}" for name in names]


def machine() -> str:
    import psutil

    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    processor = model[1] if model else platform.processor() or "unknown processor"
    memory = psutil.virtual_memory().total / 2**30
    system = f"{platform.system()} {platform.machine()}"
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {system}"


def _blas() -> list[str]:
    """As loaded, since Conda may swap it. Of Apple's, only the build tells."""
    import scipy.linalg  # the Snakefile imports this module, perhaps without SciPy
    from threadpoolctl import threadpool_info

    loaded = [own for own in threadpool_info() if own["user_api"] == "blas"]
    names = sorted({f"{own['internal_api']} {own['version']}" for own in loaded})
    return names or [scipy.show_config("dicts")["Build Dependencies"]["blas"]["name"]]


def _version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None


def _git(folder: Path, *arguments: str) -> str | None:
    try:
        return subprocess.run(
            ["git", *arguments], cwd=folder, capture_output=True, text=True, check=True
        ).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None
