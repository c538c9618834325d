"""How much memory is at hand."""

import psutil

from hdg_elasticity.base.exceptions import TooLargeError
from hdg_elasticity.runtime.cgroups import headrooms


def available_bytes() -> int:
    """Free memory, within the limits of a container, of a batch job and of `ulimit -v`."""
    available = [psutil.virtual_memory().available, *headrooms()]
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        limit = process.rlimit(psutil.RLIMIT_AS)[0]
        if limit != psutil.RLIM_INFINITY:
            available.append(limit - process.memory_info().vms)
    return max(0, int(min(available)))


def require_memory(needed: float, what: str, advice: str) -> None:
    available = available_bytes()
    if needed > available:
        raise TooLargeError(
            f"{what} is too large for the memory at hand: it needs about "
            f"{_gigabytes(needed)} GB and {_gigabytes(available)} GB are free. {advice}"
        )


def _gigabytes(count: float) -> str:
    return f"{count / 1e9:,.{1 if count >= 1e9 else 2}f}"
