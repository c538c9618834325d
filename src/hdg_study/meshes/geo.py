"""Mesh .geo scripts with Gmsh: `python -m hdg_study.meshes.geo FILE.geo …`."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import decode, wide_or_marked_encoding
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.planning.sources import GEO_INCLUDE

SYSTEM_PACKAGES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"


class GmshUnavailableError(RuntimeError):
    pass


@contextmanager
def gmsh_session() -> Iterator[Any]:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise GmshUnavailableError(
            f"Gmsh cannot load ({error}). It needs `pip install gmsh` and system libraries; on "
            f"Debian or Ubuntu: apt-get install {SYSTEM_PACKAGES}"
        ) from None
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        yield gmsh
    finally:
        gmsh.finalize()


def mesh_geo(script: Path, output: Path, /, **numbers: float) -> int:
    """The count of cells. The script is given the `numbers`; a mesh that it makes is kept."""
    if not script.is_file():
        raise InputError(f"{script}: no such file")
    with gmsh_session() as gmsh, _as_utf8(script) as plain, atomic_path(output) as scratch:
        for name, value in numbers.items():
            gmsh.parser.setNumber(name, [value])
        gmsh.logger.start()
        try:
            _run_script(gmsh, plain)
            if (dim := gmsh.model.getDimension()) < 2:
                raise InputError("it defines no surface or volume")
            if not len(gmsh.model.mesh.getElementTypes(dim)):
                gmsh.model.mesh.generate(dim)
            gmsh.write(str(scratch))
            return sum(map(len, gmsh.model.mesh.getElements(dim)[1]))
        except Exception as error:  # Gmsh raises no narrower kind, and only its last error
            reason = next(iter(_errors(gmsh)), str(error)).removeprefix(f"'{plain}', ")
            raise InputError(f"{script}: {reason}") from None
        finally:
            gmsh.logger.stop()


def _run_script(gmsh: Any, script: Path) -> None:
    """To its end: if Gmsh raises on the way, its parser keeps the rest for the next script."""
    usual = gmsh.option.getNumber("General.AbortOnError")
    gmsh.option.setNumber("General.AbortOnError", 1)  # of meshing only
    gmsh.merge(str(script))
    gmsh.option.setNumber("General.AbortOnError", usual)
    if errors := _errors(gmsh):
        raise InputError(errors[0])


def _errors(gmsh: Any) -> list[str]:
    return [line[7:] for line in gmsh.logger.get() if line.startswith("Error: ")]


@contextmanager
def _as_utf8(script: Path) -> Iterator[Path]:
    """Gmsh reads no byte-order mark, and no UTF-16."""
    data = script.read_bytes()
    if not wide_or_marked_encoding(data):
        yield script
        return
    folder = script.absolute().parent
    text = re.sub(
        GEO_INCLUDE, lambda m: m[0].replace(f'"{m[1]}', f'"{folder / m[1]}'), decode(data)
    )
    with TemporaryDirectory() as scratch:
        Path(scratch, script.name).write_text(text + "\n", encoding="utf-8")
        yield Path(scratch, script.name)


if __name__ == "__main__":
    try:
        for argument in map(Path, sys.argv[1:]):
            mesh_geo(argument, argument.with_suffix(".msh"))
    except (GmshUnavailableError, InputError) as failure:
        print(failure, file=sys.stderr)
        sys.exit(2)
