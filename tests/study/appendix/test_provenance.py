import subprocess

from hdg_study.appendix import provenance


def git(folder, *arguments):
    settings = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    return subprocess.check_output(["git", *settings, *arguments], cwd=folder, text=True)


def test_the_commit_is_that_of_the_project_and_of_no_repository_around_it(tmp_path, monkeypatch):
    git(tmp_path, "init")
    git(tmp_path, "commit", "--allow-empty", "--message=first")
    monkeypatch.setattr(provenance, "ROOT", tmp_path)
    assert dict(provenance.provenance({}))["Commit"] == git(tmp_path, "rev-parse", "HEAD")[:12]

    installed = tmp_path / "site-packages"
    installed.mkdir()
    monkeypatch.setattr(provenance, "ROOT", installed)
    assert dict(provenance.provenance({}))["Commit"].startswith("unknown")
