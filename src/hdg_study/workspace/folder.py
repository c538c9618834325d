"""Take the working folder for one run, and clear up after a run that was killed.

Snakemake's own lock outlives a killed run, and then blocks the next. This one ends with its
process.
"""

import fcntl
import os
import re
import sys
import zipfile
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.runtime.atomic import SCRATCH_NAME
from hdg_study.config.files import ConfigError
from hdg_study.workspace.sealed import read_sealed

_READ_ONLY = re.compile(r"--(lint|list.*|(detailed-)?summary|.*dag|.*graph|report)(=.*)?|-[lSD]")


def only_reads(arguments: Sequence[str]) -> bool:
    """Whether these options of Snakemake leave the results alone."""
    return any(map(_READ_ONLY.fullmatch, arguments))


@cache  # the command claims it first, and a workflow may use ours as a module twice
def claim_working_directory() -> None:
    Path(".snakemake").mkdir(exist_ok=True)
    descriptor = os.open(".snakemake/study.lock", os.O_CREAT | os.O_WRONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise ConfigError("Another run of the study is still working in this folder.") from None
    except OSError:  # some network file systems have no locks
        os.close(descriptor)


def remove_scratch_files() -> None:
    for top in ("results", "figures", "paper"):
        for folder, folders, files in os.walk(top):
            if ".snakemake" in folders:  # the folder of another run, with a lock of its own
                folders.clear()
                continue
            for name in filter(SCRATCH_NAME.match, files):
                Path(folder, name).unlink(missing_ok=True)


def remove_damaged_results(jobs: Iterable[str]) -> None:
    """So that Snakemake makes them again, which the store of solves makes quick."""
    for job in jobs:
        rows, skin = Path(f"results/{job}.json"), Path(f"results/{job}.npz")
        damaged = [rows] if rows.exists() and not _is_whole(rows) else []
        damaged += [skin] if skin.exists() and not zipfile.is_zipfile(skin) else []
        for path in damaged:
            print(f"warning: {path} is damaged, and is removed to be made anew", file=sys.stderr)
            path.unlink()


def _is_whole(path: Path) -> bool:
    try:
        read_sealed(path)
    except InputError:
        return False
    return True
