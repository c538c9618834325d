"""Follow the tutorials as a reader does. As a program, this renews their pictures."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from base64 import b64decode
from io import BytesIO
from pathlib import Path
from typing import IO

from browser import chromium, show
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


def source_of(picture: str, folder: Path) -> Path:
    """The file that a tutorial writes. NAME_page.png is a screenshot of NAME.html."""
    return next(folder.rglob(picture.replace("_page.png", ".html")))


def screenshot(page: Path) -> IO[bytes]:
    """Down to the end of its first picture, with the tutorial's hole picked if it has faces."""
    with chromium() as browser:
        show(browser, page)
        for box in browser.find_elements("css selector", "#faces input[value='4']"):
            browser.execute_script("$('name').value = 'hole'; arguments[0].click()", box)
        box = browser.find_element("css selector", "figure").rect
        clip = {"x": box["x"] - 16, "y": 0, "width": box["width"] + 32, "scale": 1}
        wish = {"clip": clip | {"height": box["y"] + box["height"]}, "captureBeyondViewport": True}
        return BytesIO(b64decode(browser.execute_cdp_cmd("Page.captureScreenshot", wish)["data"]))


if __name__ == "__main__":
    for tutorial in sys.argv[1:] or sorted(DOCS.glob("tutorial-*.md")):
        with tempfile.TemporaryDirectory() as scratch:
            for _, step in follow(Path(tutorial), Path(scratch)):
                print(step.stderr, step.stdout, sep="")
            for picture in pictures_of(Path(tutorial)):
                source = source_of(picture, Path(scratch))
                store(screenshot(source) if source.suffix == ".html" else source, picture, 860)
