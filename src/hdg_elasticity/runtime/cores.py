"""How many cores are at hand."""

import math
import os

from hdg_elasticity.runtime.cgroups import cpu_quotas


def usable_cores() -> int:
    """Those that the process may run on, within the quota of a container and of a Slurm task."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [cores or 1, *map(math.ceil, cpu_quotas()), *counts_in("SLURM_CPUS_PER_TASK")]
    return max(1, min(limits))


def counts_in(variable: str) -> list[int]:
    """The positive number that a variable of the environment starts with, if any."""
    text = os.environ.get(variable, "").split(",")[0].strip()
    return [int(text)] if text.isdecimal() and int(text) else []
