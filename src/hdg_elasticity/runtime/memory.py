"""How much memory is at hand."""

import math
import os

import psutil

from hdg_elasticity.base.exceptions import InputError, TooLargeError
from hdg_elasticity.runtime.cgroups import headrooms

OVERRIDE = "HDG_MEMORY_GB"


def available_bytes() -> int:
    """Free memory, within the limits of a container, of a batch job and of `ulimit -v`."""
    if given := os.environ.get(OVERRIDE, "").strip():
        return max(0, _given_bytes(given) - int(psutil.Process().memory_info().rss))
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
            f"{_gigabytes(needed)} GB and {_gigabytes(available)} GB are free. {advice} "
            f"If more can be had, as by swapping, set {OVERRIDE} to the gigabytes to use."
        )


def _given_bytes(text: str) -> int:
    try:
        gigabytes = float(text.upper().removesuffix("B").removesuffix("G"))
    except ValueError:
        gigabytes = math.nan
    if not gigabytes > 0:
        raise InputError(f"{OVERRIDE} must be a positive number of gigabytes or inf, not '{text}'")
    return int(min(gigabytes * 1e9, 2**62))


def _gigabytes(count: float) -> str:
    return f"{count / 1e9:,.{1 if count >= 1e9 else 2}f}"
