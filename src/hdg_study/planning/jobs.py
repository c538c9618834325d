"""Share the cases of each study out among jobs, and size the jobs for a scheduler."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from pathlib import Path

from hdg_elasticity.base.exceptions import TooLargeError
from hdg_elasticity.runtime.memory import require_memory
from hdg_study.meshes.families import BUILT_IN
from hdg_study.planning import costs
from hdg_study.planning.cases import OWN_DEGREE, Case
from hdg_study.planning.studies import EVIDENCE, Study

JOB_SECONDS = 10  # long against the start of Python, and short enough to balance the cores
_EVIDENCE_JOB_SECONDS = 40  # these have the other studies' short jobs to balance them
_THREADED_SECONDS = 60
_LARGEST_NODE_BYTES = 50e12
_BASE_MEGABYTES = 500  # Python and its libraries


@dataclass(frozen=True)
class Job:
    cases: tuple[Case, ...]

    @property
    def seconds(self) -> float:
        return sum(map(costs.seconds, self.cases))

    @property
    def threads(self) -> int:
        return 4 if max(map(costs.seconds, self.cases)) > _THREADED_SECONDS else 1

    @property
    def megabytes(self) -> int:
        return _BASE_MEGABYTES + ceil(1.5 * max(map(costs.memory_bytes, self.cases)) / 1e6)

    @property
    def minutes(self) -> int:
        """A time limit, with ample room for a slow node."""
        return 5 + ceil(10 * self.seconds / 60)


def plan_jobs(
    studies: Mapping[str, Study], fields: Mapping[str, Case], prefix: str = ""
) -> dict[str, Job]:
    """A job's name is its output's. A pictured case has a job that its studies share."""
    jobs = {f"fields/{problem}": Job((case,)) for problem, case in fields.items()}
    for folder, study in studies.items():
        cases = [case for case in study.cases if case not in fields.values()]
        length = _EVIDENCE_JOB_SECONDS if study.scope == EVIDENCE else JOB_SECONDS
        for number, share in enumerate(_shares(cases, length), start=1):
            jobs[f"batches/{folder}/{prefix}{number}"] = Job(tuple(sorted(share, key=_by_mesh)))
    return jobs


def require_room(jobs: Mapping[str, Job], is_local: bool) -> None:
    """Before any job starts, refuse a case that cannot fit. On a cluster, Slurm knows best."""
    cases = (case for job in jobs.values() for case in job.cases)
    unsolved = (case for case in cases if not Path(f"results/solves/{case.name}.json").exists())
    if case := max(unsolved, key=costs.least_bytes, default=None):
        needed, advice = costs.least_bytes(case), "Leave out this level."
        degree = 2 if case.degree == OWN_DEGREE else case.degree
        what = f"{case.problem} on {case.family}, level {case.level}, at degree {degree},"
        if is_local:
            require_memory(needed, what, advice)
        elif needed > _LARGEST_NODE_BYTES:
            raise TooLargeError(f"{what} is too large: it needs {needed / 1e12:,.0f} TB. {advice}")


def jobs_of_study(folder: str, study: Study, jobs: Mapping[str, Job]) -> list[str]:
    return [
        name
        for name, job in jobs.items()
        if name.startswith(f"batches/{folder}/")
        or (name.startswith("fields/") and job.cases[0] in study.cases)
    ]


def mesh_megabytes(family: str, n: int) -> int:
    n_cells = costs.cells_of(family if family in BUILT_IN else "gmsh-tet", n)
    return _BASE_MEGABYTES + ceil(costs.MESH_BYTES_PER_CELL * n_cells / 1e6)


def _shares(cases: Sequence[Case], length: float) -> list[list[Case]]:
    """A long case goes alone; each of the others, longest first, to the least loaded share."""
    timed = sorted(((costs.seconds(case), case) for case in cases), reverse=True)
    short = [(seconds, case) for seconds, case in timed if seconds < length]
    count = ceil(sum(seconds for seconds, _ in short) / length)
    shares: list[list[Case]] = [[] for _ in range(count)]
    loads = [0.0] * count
    for seconds, case in short:
        lightest = loads.index(min(loads))
        shares[lightest].append(case)
        loads[lightest] += seconds
    return [[case] for seconds, case in timed if seconds >= length] + shares


def _by_mesh(case: Case) -> tuple[str, int, Case]:
    return case.family, case.n, case
