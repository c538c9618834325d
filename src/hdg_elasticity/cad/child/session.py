"""Start Gmsh, and let it read a file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import decode, wide_or_marked_encoding

GEO_INCLUDE = r'(?:Include|Merge|ShapeFromFile)\s*\(?\s*"([^"\n]+)"'
SYSTEM_PACKAGES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"


class GmshUnavailableError(InputError):
    pass


@contextmanager
def gmsh_session() -> Iterator[Any]:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise GmshUnavailableError(
            f"Gmsh cannot load ({error}). It comes with the extra `cad`, or `pip install gmsh`, "
            f"and needs system libraries; on Debian or Ubuntu: apt-get install {SYSTEM_PACKAGES}"
        ) from None
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        yield gmsh
    finally:
        gmsh.finalize()


@contextmanager
def first_error(gmsh: Any) -> Iterator[None]:
    """Raise the first error that Gmsh logs. It raises only its last, and some not at all."""
    gmsh.logger.start()
    try:
        yield
        reason = None
    except InputError:
        raise
    except Exception as error:
        if type(error) is not Exception:  # Gmsh raises no narrower kind
            raise
        reason = str(error)
    finally:
        errors = [line[7:] for line in gmsh.logger.get() if line.startswith("Error: ")]
        gmsh.logger.stop()
    if errors or reason is not None:
        raise InputError(re.sub(r"^'.*', (?=line )", "", errors[0]) if errors else reason)


def run_script(gmsh: Any, script: Path, numbers: dict[str, float], without: str = "") -> None:
    """To its end: if Gmsh raises on the way, its parser keeps the rest for the next script.

    without: a pattern of statements to leave out.
    """
    for name, value in numbers.items():
        gmsh.parser.setNumber(name, [value])
    usual = gmsh.option.getNumber("General.AbortOnError")
    with _readable(script, without) as plain, first_error(gmsh):
        gmsh.option.setNumber("General.AbortOnError", 1)  # of meshing only
        gmsh.merge(str(plain))
        gmsh.option.setNumber("General.AbortOnError", usual)
    if gmsh.model.getDimension() < 2:
        raise InputError("it defines no surface or volume")


@contextmanager
def _readable(script: Path, without: str) -> Iterator[Path]:
    """Or a copy: Gmsh reads no byte-order mark or UTF-16, and may skip an unended last line."""
    data = script.read_bytes()
    text = decode(data)
    if without:  # texts and comments stay, and so do the numbers of the lines
        pattern = rf'("[^"]*"|//[^\n]*|(?s:/\*.*?\*/))|{without}'
        text = re.sub(pattern, lambda m: m[1] or "\n" * m[0].count("\n"), text)
    if text == decode(data) and data.endswith(b"\n") and not wide_or_marked_encoding(data):
        yield script
        return
    folder = script.absolute().parent
    text = re.sub(GEO_INCLUDE, lambda m: m[0].replace(f'"{m[1]}', f'"{folder / m[1]}'), text)
    with TemporaryDirectory() as scratch:
        Path(scratch, script.name).write_text(text + "\n", encoding="utf-8")
        yield Path(scratch, script.name)
