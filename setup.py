"""Copy the workflow into the wheel, so that the repository needs it only once, at the top."""

import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

# MANIFEST.in lists the same, for the source distribution.
PIPELINE = (
    "Snakefile workflow/**/* config/*.yaml config/baselines/extended.csv paper/*.typ "
    "examples/**/*.geo examples/**/*.yaml examples/*.csv"
)
# For hdg_study.workspace.provenance, which asks a checkout the same.
COMMIT_AND_DATE = (
    ("describe", "--always", "--abbrev=12", "--dirty= with uncommitted changes"),
    ("log", "-1", "--format=%cs"),
)


class BuildWithPipeline(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        target = Path(self.build_lib, "hdg_study", "pipeline")
        shutil.rmtree(target, ignore_errors=True)
        for path in (path for pattern in PIPELINE.split() for path in Path().glob(pattern)):
            if path.is_file() and "__pycache__" not in path.parts:
                (target / path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, target / path)
        if Path(".git").exists():
            with suppress(OSError, subprocess.CalledProcessError):
                stamp = b"".join(subprocess.check_output(["git", *own]) for own in COMMIT_AND_DATE)
                (target / "commit.txt").write_bytes(stamp)


setup(cmdclass={"build_py": BuildWithPipeline})
