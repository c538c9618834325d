"""Copy the workflow into the wheel, so that the repository needs it only once, at the top."""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

# MANIFEST.in lists the same, for the source distribution.
PIPELINE = (
    "Snakefile workflow/**/* config/*.yaml config/baselines/extended.csv paper/*.typ "
    "examples/**/*.geo examples/**/*.yaml examples/*.csv"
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


setup(cmdclass={"build_py": BuildWithPipeline})
