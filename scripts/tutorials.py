"""Follow the tutorials as a reader does. As a program, this renews their pictures."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pictures import ROOT, store

DOCS = ROOT / "docs"


def follow(page: Path, folder: Path) -> list[tuple[list[str], subprocess.CompletedProcess[str]]]:
    """For each block of commands: the lines that the page shows after it, and what it did."""
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((\S+\.step)\)", text):
        shutil.copy(page.parent / link, folder)
    for name, content in re.findall(r"Save\sthis\sas\s`(\S+)`:\n\n```\w+\n(.*?)```", text, re.S):
        (folder / name).write_text(content, encoding="utf-8")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    steps = []
    for section in text.split("```sh\n")[1:]:
        commands, _, rest = section.partition("```")
        done = subprocess.run(
            ["sh", "-ec", commands],
            cwd=folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            encoding="utf-8",
        )
        if done.returncode:
            raise RuntimeError(f"{commands}failed:\n{done.stderr}")
        steps.append(("".join(re.findall(r"```text\n(.*?)```", rest, re.S)).splitlines(), done))
    return steps


def pictures_of(page: Path) -> list[str]:
    return re.findall(r"\]\(images/(\S+)\)", page.read_text(encoding="utf-8"))


if __name__ == "__main__":
    for tutorial in sys.argv[1:] or sorted(DOCS.glob("tutorial-*.md")):
        with tempfile.TemporaryDirectory() as scratch:
            for _, step in follow(Path(tutorial), Path(scratch)):
                print(step.stderr, step.stdout, sep="")
            for picture in pictures_of(Path(tutorial)):
                is_wide = picture.startswith(("study", "hanger_setup"))
                store(next(Path(scratch).rglob(picture)), picture, 860 if is_wide else 600)
