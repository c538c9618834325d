"""Start Gmsh, and let it read a file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.child.reading.script import Copies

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


def run_script(
    gmsh: Any, script: Path, numbers: dict[str, float], without: str = "", optional: str = ""
) -> bool:
    """Whether it lays out cells. It runs to its end: if Gmsh raises on the way, its parser keeps
    the rest for the next script.

    without: a pattern of statements to leave out. optional: a number that it need not use.
    """
    for name, value in numbers.items():
        gmsh.parser.setNumber(name, [value])
    usual = gmsh.option.getNumber("General.AbortOnError")
    with TemporaryDirectory() as scratch, first_error(gmsh):
        copies = Copies(Path(scratch), numbers, without)
        copy = copies.of(script)
        copies.check_used(numbers.keys() - {optional})
        gmsh.option.setNumber("General.AbortOnError", 1)  # of meshing only
        gmsh.merge(str(copy))
        gmsh.option.setNumber("General.AbortOnError", usual)
    for name in numbers:
        copies.check_kept(name, list(gmsh.parser.getNumber(name)))
    if gmsh.model.getDimension() < 2:
        raise InputError("it defines no surface or volume")
    return copies.has_layout
