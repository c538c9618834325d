"""The real workflow, in a copy of the checkout."""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml
from building import ROOT

from hdg_study.config.files import read_config
from hdg_study.planning.plan import make_plan
from hdg_study.tables import regression
from hdg_study.tables.errors import ERROR_COLUMNS, read_table

TABLE = "results/errors.csv"


@dataclass
class Checkout:
    path: Path
    config: str

    @classmethod
    def copy(cls, path, config):
        for name in ("src", "workflow", "config", "examples"):
            shutil.copytree(ROOT / name, path / name)
        (path / "paper").mkdir()
        for name in ("Snakefile", "profiles", "paper/appendix.typ"):
            shutil.copy(ROOT / name, path / name, follow_symlinks=False)
        return cls(path, config)

    def start(self, *arguments, cores=2):
        command = [
            sys.executable,
            "-m",
            "snakemake",
            *arguments,
            "--cores",
            str(cores),
            "--configfile",
            self.config,
        ]
        return subprocess.Popen(
            command,
            cwd=self.path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        assert process.returncode == status, output[-4000:]
        return output

    def solves(self):
        return {
            path.name: path.stat().st_mtime_ns for path in self.path.glob("results/solves/*.json")
        }

    def edit(self, name):
        with (self.path / name).open("a") as file:
            file.write("# edited\n")

    def configure(self, **changes):
        names = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())["studies"]
        grid = {"families": ["quad"], "levels": [1, 2], "degrees": [1]} | changes
        fields = {
            name: {"level": 1, "degree": 1} for name in ("smooth2d", "smooth3d", "incompressible")
        }
        config = {"studies": dict.fromkeys(names) | {"convergence2d": grid}, "fields": fields}
        (self.path / self.config).write_text(yaml.safe_dump(config))


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    checkout = Checkout.copy(tmp_path_factory.mktemp("small"), "config/small.yaml")
    with (checkout.path / checkout.config).open("a") as config:
        config.write("article: {authors: ['A. #Author & $co'], repository: 'https://example.org'}")
    checkout.run("all", "archive")
    return checkout


@pytest.fixture
def tiny(tmp_path):
    checkout = Checkout.copy(tmp_path / "a folder", "tiny.yaml")
    checkout.configure()
    return checkout


def test_no_rate_or_error_has_moved(small):
    assert regression.main([str(small.path / TABLE), str(ROOT / "config/baselines/small.csv")]) == 0


def test_everything_is_built(small):
    for suffix in ("pdf", "png"):
        numbers = sorted(int(path.name[3:5]) for path in small.path.glob(f"figures/fig*.{suffix}"))
        assert numbers == list(range(1, 19))
    assert (small.path / "paper/appendix.pdf").read_bytes().startswith(b"%PDF")
    assert "not tested" in (small.path / "paper/tables/verdicts.tex").read_text()
    assert "locking-ustar-k1" in set(read_table(small.path / "results/claims.csv").claim)


def test_the_archive_is_whole_and_its_config_asks_for_the_same_run(small, tmp_path):
    zipfile.ZipFile(small.path / "paper/archive.zip").extractall(tmp_path)
    sums = dict(line.split()[::-1] for line in (tmp_path / "SHA256SUMS").read_text().splitlines())
    files = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")}
    assert files == set(sums)
    assert all(hashlib.sha256((tmp_path / f).read_bytes()).hexdigest() == sums[f] for f in files)
    assert files >= {"README.md", "paper/appendix.pdf", "paper/tables/verdicts.tex", TABLE}
    assert "sympy==" in (tmp_path / "requirements.txt").read_text()
    assert "A. #Author & $co" in (tmp_path / "README.md").read_text()

    archived, given = (tmp_path / "config/config.yaml", small.path / small.config)
    again, first = (make_plan(read_config(file), [file]) for file in (archived, given))
    assert again.jobs == first.jobs


def test_no_case_was_solved_twice(small):
    logs = "".join(path.read_text() for path in small.path.glob("results/logs/solve/**/*.log"))
    assert logs.count("solving ") == len(small.solves()) > len(read_table(small.path / TABLE))


def test_a_second_run_does_nothing(small):
    assert "Nothing to be done" in small.run()


def test_report(small):
    small.run("--report", "report.html")
    html = (small.path / "report.html").read_text(encoding="utf-8")
    assert all(word in html for word in ("fig17_locking", "Stabilisation", "on a fixed mesh"))


def test_only_what_changed_is_rerun(tiny):
    figure = "figures/fig03_convergence_2d.png"
    tiny.run(figure)
    first = tiny.solves()

    tiny.edit("src/hdg_study/figures/curves.py")
    tiny.edit("src/hdg_elasticity/output/plotting.py")
    output = tiny.run(figure, "--dry-run")
    assert "rule draw_fig03" in output
    assert "rule solve" not in output

    tiny.configure(degrees=[1, 2])
    tiny.run("results/studies/convergence2d/errors.csv")
    second = tiny.solves()
    assert first.items() < second.items()
    assert len(second) == len(first) + 2

    tiny.edit("src/hdg_elasticity/local/condense.py")
    tiny.run("results/batches/convergence2d/1.json")
    assert tiny.solves().keys() == second.keys()
    assert not tiny.solves().items() & second.items()


def test_a_killed_run_finishes_and_cores_do_not_matter(tiny, small):
    tiny.configure(families=["quad", "tri"], levels=[2, 3, 4], degrees=[1, 2, 3])
    process = tiny.start(TABLE, cores=1)
    while not tiny.solves():
        assert process.poll() is None
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert not (tiny.path / TABLE).exists()

    tiny.run(TABLE, cores=1)
    one_core, two_cores = (
        read_table(c.path / TABLE).query("problem == 'smooth2d' and n > 2") for c in (tiny, small)
    )
    two_cores = two_cores.query("tau == 3 and poisson == 0.25")
    assert one_core[ERROR_COLUMNS].to_numpy() == pytest.approx(
        two_cores[ERROR_COLUMNS].to_numpy(), rel=1e-9, abs=1e-15
    )


def test_a_bad_config_stops_before_any_job(tiny):
    tiny.configure(poisson=[0.5])
    assert "studies.convergence2d.poisson" in tiny.run(status=1)
    assert not (tiny.path / "results").exists()
