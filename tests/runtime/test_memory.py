import gc
import tracemalloc

import psutil
import pytest
from threadpoolctl import ThreadpoolController, threadpool_info, threadpool_limits

import hdg_elasticity as hdg
from hdg_elasticity.runtime import cores, memory
from hdg_elasticity.runtime.cgroups import cpu_quotas, headrooms
from hdg_elasticity.runtime.threads import workers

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


def test_version_1_shows_the_limit_of_a_parent_that_is_not_mounted(tmp_path):
    files = {
        f"{V1}/memory.limit_in_bytes": 2**63 - 4096,
        f"{V1}/memory.usage_in_bytes": 300 * MB,
        f"{V1}/memory.stat": f"hierarchical_memory_limit {500 * MB}\ntotal_active_file {20 * MB}",
    }
    assert min(headrooms(tree(tmp_path, "4:memory:/ecs/task/container", "", files))) == 220 * MB


@pytest.mark.parametrize("given", ["900", " 900 GB", "9e2g", "inf"])
def test_users_can_raise_the_limit(slurm_job, monkeypatch, given):
    monkeypatch.setattr(memory, "headrooms", lambda: headrooms(slurm_job))
    with pytest.raises(hdg.InputError, match="set HDG_MEMORY_GB"):
        memory.require_memory(800e9, "it", "")
    monkeypatch.setenv("HDG_MEMORY_GB", given)
    memory.require_memory(800e9, "it", "")


def test_a_given_limit_counts_less_what_is_used(monkeypatch):
    monkeypatch.setenv("HDG_MEMORY_GB", str((psutil.Process().memory_info().rss + 100 * MB) / 1e9))
    assert memory.available_bytes() == pytest.approx(100 * MB, rel=0.2)


@pytest.mark.parametrize("given", ["0", "-1", "nan", "1,5", "500MB"])
def test_a_limit_that_is_no_amount_is_refused(monkeypatch, given):
    monkeypatch.setenv("HDG_MEMORY_GB", given)
    with pytest.raises(hdg.InputError, match="HDG_MEMORY_GB must be"):
        hdg.structured_mesh("tri", 1)


def test_quotas_of_processors_in_both_versions(tmp_path):
    v1 = "sys/fs/cgroup/cpu,cpuacct"
    files = {
        f"{JOB}/cpu.max": "250000 100000",
        f"{JOB}/step_0/cpu.max": "max 100000",
        f"{v1}/cpu.cfs_quota_us": -1,
        f"{v1}/cpu.cfs_period_us": 100000,
        f"{v1}/a/cpu.cfs_quota_us": 150000,
        f"{v1}/a/cpu.cfs_period_us": 50000,
    }
    mounts = V2.format(top="/") + f"40 32 0:35 / /{v1} rw - cgroup cgroup rw,cpu,cpuacct"
    groups = "5:cpuset:/\n3:cpu,cpuacct:/a\n0::/slurm/job_7/step_0"
    assert list(cpu_quotas(tree(tmp_path, groups, mounts, files))) == [3, 2.5]


@pytest.mark.parametrize(
    ("quotas", "slurm", "expected"),
    [([], "", 6), ([2.5, 4], "", 3), ([0.1], "", 1), ([4], "2", 2), ([], "64", 6), ([], "x", 6)],
)
def test_threads_keep_within_the_quota_and_the_slurm_task(monkeypatch, quotas, slurm, expected):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(6), raising=False)
    monkeypatch.setattr("hdg_elasticity.runtime.threads._asked_threads", lambda _: [64])
    monkeypatch.setattr(cores, "cpu_quotas", lambda: quotas)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", slurm)
    with workers() as pool:
        assert pool.count == expected


def test_blas_gets_its_threads_back_and_a_later_limit_counts(monkeypatch):
    monkeypatch.setattr("hdg_elasticity.runtime.threads.usable_cores", lambda: 6)
    if not ThreadpoolController().select(user_api="blas").info():
        pytest.skip("this BLAS cannot be seen")
    for count in (2, 1):
        with threadpool_limits(count):
            before = threadpool_info()
            with workers() as pool:
                assert pool.count == count
            assert threadpool_info() == before


@pytest.mark.parametrize("solver", ["direct", "iterative"])
@pytest.mark.parametrize("poisson", [0.3, 0.4999])
def test_a_solve_frees_its_matrices_without_the_garbage_collector(poisson, solver):
    on = {"xmin": hdg.Displacement([0, 0, 0]), "xmax": hdg.Traction([1, 0, 0])}
    problem = hdg.Problem(hdg.structured_mesh("tet", 2), hdg.Material(1, poisson), on)
    hdg.solve(problem, solver=solver)  # fills the caches
    gc.disable()
    tracemalloc.start()
    try:
        hdg.solve(problem, solver=solver)
        left, most = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert left < 0.01 * most
