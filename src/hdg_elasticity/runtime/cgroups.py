"""What Linux's control groups leave to this process: a container's, or a Slurm job's."""

import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# Above memory.high a process is not killed, but it is slowed to a crawl.
_MEMORY_LIMITS = ("memory.limit_in_bytes", "memory.max", "memory.high")


def headrooms(root: Path = Path("/")) -> Iterator[int]:
    """Memory's limit less its use, for the process's own group and each parent that has a limit."""
    for group, is_v1 in _groups(root, "memory"):
        stat = _text(group / "memory.stat")
        limits = [_text(group / name).strip() for name in _MEMORY_LIMITS]
        # In version 1, this is the only sign of a limit on a parent that is not mounted.
        limits += re.findall(r"^hierarchical_memory_limit (\d+)$", stat, re.MULTILINE)
        usage = _text(group / ("memory.usage_in_bytes" if is_v1 else "memory.current")).strip()
        used = max(0, int(usage) - _reclaimable(stat, is_v1)) if usage.isdigit() else 0
        yield from (int(limit) - used for limit in limits if limit.isdigit())  # and not "max"


def cpu_quotas(root: Path = Path("/")) -> Iterator[float]:
    """In cores, for the process's own group and each parent that has a quota."""
    for group, is_v1 in _groups(root, "cpu"):
        names = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if is_v1 else ("cpu.max",)
        text = " ".join(_text(group / name) for name in names)
        if quota := re.fullmatch(r"(\d+)\s+([1-9]\d*)\s*", text):  # and not "max" or −1
            yield int(quota[1]) / int(quota[2])


def _groups(root: Path, controller: str) -> Iterator[tuple[Path, bool]]:
    """The folders of the process's group and of its parents, and whether they are of version 1."""
    for line in (_text(root / "proc/self/cgroup") or f"0::/\n1:{controller}:/").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if controllers and controller not in controllers.split(","):
            continue
        own, is_v1 = PurePosixPath(path), bool(controllers)
        for top, mount in _mounts(root, controller, is_v1):
            # In a container, the mount may show only a part of the host's tree.
            is_shown = own.is_relative_to(top) and ".." not in own.parts
            below = own.relative_to(top) if is_shown else PurePosixPath()
            yield from ((root / mount.lstrip("/") / g, is_v1) for g in (below, *below.parents))


def _mounts(root: Path, controller: str, is_v1: bool) -> list[tuple[str, str]]:
    """The group at the top of each mount of the hierarchy, and where it is mounted."""
    found = []
    for line in _text(root / "proc/self/mountinfo").splitlines():
        mount, _, system = (part.split() for part in line.partition(" - "))
        if len(mount) < 5 or not system:
            continue
        has_controller = system[0] == "cgroup" and controller in system[-1].split(",")
        if has_controller if is_v1 else system[0] == "cgroup2":
            found.append((_unescaped(mount[3]), _unescaped(mount[4])))
    return found or [("/", f"/sys/fs/cgroup/{controller if is_v1 else ''}")]


def _reclaimable(stat: str, is_v1: bool) -> int:
    """The cache of files, which the kernel drops before it refuses memory. Not tmpfs."""
    prefix = "total_" if is_v1 else ""  # these include the groups below
    entries = rf"^{prefix}(?:active_file|inactive_file|slab_reclaimable) (\d+)$"
    return sum(map(int, re.findall(entries, stat, re.MULTILINE)))


def _unescaped(field: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), field)


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="surrogateescape")
    except OSError:
        return ""
