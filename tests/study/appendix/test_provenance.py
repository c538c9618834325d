import json
import subprocess
from importlib.metadata import version

from studying import tables_of

from hdg_study.workspace import provenance


def git(folder, *arguments):
    settings = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    return subprocess.check_output(["git", *settings, *arguments], cwd=folder, text=True)


def test_the_commit_is_that_of_the_project_and_of_no_repository_around_it(tmp_path, monkeypatch):
    git(tmp_path, "init")
    git(tmp_path, "commit", "--allow-empty", "--message=first")
    monkeypatch.setattr(provenance, "ROOT", tmp_path)
    head, date = git(tmp_path, "log", "--format=%H %cs").split()
    assert provenance.commit() == {"commit": head[:12], "date": date}

    installed = tmp_path / "site-packages"
    installed.mkdir()
    monkeypatch.setattr(provenance, "ROOT", installed)
    assert provenance.commit() == {"commit": None, "date": None}
    (installed / "commit.txt").write_text("abc\n2020-01-02\n")
    assert provenance.commit() == {"commit": "abc", "date": "2020-01-02"}


def test_a_study_records_its_versions_and_the_commit_of_its_folder(tmp_path, monkeypatch):
    git(tmp_path, "init")
    git(tmp_path, "commit", "--allow-empty", "--message=first")
    monkeypatch.chdir(tmp_path)
    study = "{problem: smooth2d, families: [quad], levels: [1, 2], degrees: [1]}"
    tables_of(tmp_path, f"studies: {{s: {study}}}")
    recorded = json.loads((tmp_path / "results/studies/s/provenance.json").read_text())
    assert recorded["folder_commit"] == git(tmp_path, "rev-parse", "HEAD")[:12]
    assert recorded["packages"]["sympy"] == version("sympy")
    assert recorded["blas"]
