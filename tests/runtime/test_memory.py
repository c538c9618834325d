import psutil
import pytest

import hdg_elasticity as hdg
from hdg_elasticity.runtime import memory
from hdg_elasticity.runtime.cgroups import headrooms

MB = 10**6
V2 = "35 24 0:30 {top} /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw\n"
JOB, V1 = "sys/fs/cgroup/slurm/job_7", "sys/fs/cgroup/memory"


def tree(root, groups, mounts, files):
    for name, text in {"proc/self/cgroup": groups, "proc/self/mountinfo": mounts, **files}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")
    return root


@pytest.fixture
def slurm_job(tmp_path):
    """The limit is on a parent of the process's own group, and another step uses some of it."""
    stat = f"anon {90 * MB}\nfile {210 * MB}\nshmem {10 * MB}\n"
    stat += f"inactive_file {150 * MB}\nactive_file {50 * MB}"
    files = {
        f"{JOB}/memory.max": 500 * MB,
        f"{JOB}/memory.current": 300 * MB,
        f"{JOB}/memory.stat": stat,
        f"{JOB}/step_0/memory.max": "max",
        f"{JOB}/step_0/memory.current": 20 * MB,
        "sys/fs/cgroup/slurm/job_8/memory.max": MB,
    }
    return tree(tmp_path, "0::/slurm/job_7/step_0", V2.format(top="/"), files)


def test_a_parents_limit_counts_less_its_use_but_not_its_cache(slurm_job):
    assert min(headrooms(slurm_job)) == 400 * MB


@pytest.mark.parametrize("limit", ["memory.max", "memory.high"])
def test_the_tightest_group_decides(slurm_job, limit):
    (slurm_job / JOB / "step_0" / limit).write_text(f"{100 * MB}\n")
    assert min(headrooms(slurm_job)) == 80 * MB


def test_the_guard_refuses_within_a_job(slurm_job, monkeypatch):
    monkeypatch.setattr(memory, "headrooms", lambda: headrooms(slurm_job))
    with pytest.raises(hdg.InputError, match=r"0\.40 GB are free"):
        hdg.structured_mesh("hex", 70)


@pytest.mark.parametrize("mount", ["/sys/fs/cgroup/memory", "/my cgroups", None])
def test_version_1_wherever_it_is_mounted(tmp_path, mount):
    job = f"{mount[1:] if mount else V1}/slurm/job_7"
    files = {
        f"{job}/memory.limit_in_bytes": 500 * MB,
        f"{job}/memory.usage_in_bytes": 300 * MB,
        f"{job}/memory.stat": f"inactive_file {MB}\ntotal_inactive_file {120 * MB}",
        f"{job}/task/memory.limit_in_bytes": 2**63 - 4096,
    }
    escaped = str(mount).replace(" ", r"\040")
    mounts = f"40 32 0:35 / {escaped} rw - cgroup cgroup rw,cpu,memory" if mount else ""
    groups = "5:cpuset:/other\n4:cpu,memory:/slurm/job_7/task\n0::/"
    assert min(headrooms(tree(tmp_path, groups, mounts, files))) == 320 * MB


@pytest.mark.parametrize(
    ("group", "top"), [("/", "/"), ("/docker/a", "/docker/a"), ("/docker/a", "/"), ("/../b", "/")]
)
def test_a_container_sees_its_group_at_the_top(tmp_path, group, top):
    files = {"sys/fs/cgroup/memory.max": 700 * MB, "sys/fs/cgroup/memory.current": 100 * MB}
    assert list(headrooms(tree(tmp_path, f"0::{group}", V2.format(top=top), files))) == [600 * MB]


def test_a_system_without_groups_has_no_limit(tmp_path):
    assert not list(headrooms(tmp_path))


def test_ulimit_counts_less_what_is_mapped(monkeypatch):
    limit = psutil.Process().memory_info().vms + 100 * MB
    monkeypatch.setattr(psutil, "RLIMIT_AS", 9, raising=False)  # only Linux has both
    monkeypatch.setattr(psutil, "RLIM_INFINITY", -1, raising=False)
    monkeypatch.setattr(psutil.Process, "rlimit", lambda *_: (limit, -1), raising=False)
    assert memory.available_bytes() == pytest.approx(100 * MB, rel=0.5)
