"""How much memory is at hand."""

from pathlib import Path

import psutil

from hdg_elasticity.exceptions import InputError

_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> int:
    """Free memory, within the limits of a container and of `ulimit -v`."""
    process = psutil.Process()
    used = process.memory_info()
    available = [psutil.virtual_memory().available]
    for path in _CGROUP_LIMITS:
        try:
            available.append(int(Path(path).read_text()) - used.rss)
        except (OSError, ValueError):  # no such cgroup, or "max"
            continue
    if hasattr(psutil, "RLIMIT_AS"):
        limit = process.rlimit(psutil.RLIMIT_AS)[0]
        if limit != psutil.RLIM_INFINITY:
            available.append(limit - used.vms)
    return max(0, int(min(available)))


def require_memory(needed: float, what: str, advice: str) -> None:
    available = available_bytes()
    if needed > available:
        raise InputError(
            f"{what} is too large for the memory at hand: it needs about "
            f"{needed / 1e9:,.1f} GB and {available / 1e9:,.1f} GB are free. {advice}"
        )
