"""Store a picture for the manual: narrow, so that the repository stays small."""

from pathlib import Path
from typing import IO

from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
MOST_BYTES = 100_000


def store(source: Path | IO[bytes], name: str, width: int) -> None:
    picture = Image.open(source).convert("RGB")
    picture.thumbnail((width, 2 * width), Image.Resampling.LANCZOS)
    path = ROOT / "docs/images" / name
    picture.save(path, optimize=True)
    if path.stat().st_size > MOST_BYTES:  # a palette leaves bands in a field, so only if needed
        picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)
