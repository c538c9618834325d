"""Read a mesh file of any supported format. A reader is imported only when it is needed."""

import os
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import keeping_notes
from hdg_elasticity.formats.common.collapsed import without_collapsed
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import read_bytes
from hdg_elasticity.mesh.building.build import build_mesh
from hdg_elasticity.mesh.building.raw import RawMesh
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.runtime.libraries import failed_library, import_advice
from hdg_elasticity.runtime.memory import available_bytes

_MEMORY_PER_BYTE = 40  # parsing and checking, against the size of the file

# Each of these modules has a function `read`, from a Source to a RawMesh.
_SUFFIXES = {
    "gmsh.msh": ".msh .msh2 .msh4",
    "abaqus.deck": ".inp",
    "med.reader": ".med .rmed .mmed",
    "exodus.model": ".exo .e .gen .g .ex2 .exii",
    "nastran.bulk": ".bdf .nas .fem .blk",
    "vtk.legacy": ".vtk",
    "vtk.vtu": ".vtu",
    "xdmf.reader": ".xdmf .xmf",
    "medit.reader": ".mesh .meshb",
}
_READERS = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_EXTRA = ("h5py", "netCDF4")
_NO_MESH = {
    b"version https://git-lfs": "this is only a Git LFS pointer: fetch the file with git lfs pull",
    b"\x1f\x8b": "the file is compressed with gzip: unpack it",
    b"PK\x03\x04": "this is a zip archive: unpack it",
}


def read_mesh(path: str | os.PathLike[str], *, merge_nodes: bool = False) -> Mesh:
    """Read and check a Gmsh, Abaqus, MED, Exodus, Nastran, VTK, VTU, XDMF or Medit file.

    merge_nodes: whether coincident nodes become one, which joins parts and closes cracks.
    """
    raw = None
    try:
        with keeping_notes() as notes:
            raw = _read_raw(Path(path))
            mesh = build_mesh(without_collapsed(raw), merge=merge_nodes)
        return replace(mesh, notes=tuple(notes))
    except InputError as error:
        raise InputError(f"{path}: {raw.context if raw else ''}{error}") from None


def _read_raw(path: Path) -> RawMesh:
    max_bytes = available_bytes() // _MEMORY_PER_BYTE
    source = Source(path, read_bytes(path, max_bytes), max_bytes)
    name = _reader_of(source)
    try:
        raw: RawMesh = import_module(f"hdg_elasticity.formats.{name}").read(source)
    except InputError:
        raise
    except Exception as error:
        if library := failed_library(error):
            extra = " (it is part of the extra [formats])" * (library in _EXTRA)
            advice = import_advice(library, error)
            raise InputError(f"{path.suffix} files need {advice}{extra}") from None
        if isinstance(error, ValueError | LookupError | TypeError | OverflowError):
            raise InputError(f"the file is damaged ({str(error)[:200]})") from error
        raise
    if name != "gmsh.msh" and not any(b.cell.dim > 1 and len(b.nodes) for b in raw.blocks):
        raise InputError(
            "the file has no 2D or 3D cells: mesh the surfaces or volumes, and save them"
        )
    return raw


def _reader_of(source: Source) -> str:
    suffix = source.path.suffix.lower()
    for start, reason in _NO_MESH.items():
        if source.data.startswith(start) and suffix != ".gz":
            raise InputError(reason)
    if source.data.startswith(b"$MeshFormat"):
        return "gmsh.msh"
    if suffix == ".dat" and b"BEGIN BULK" in source.data.upper():  # or else it is Tecplot's
        return "nastran.bulk"
    return _READERS.get(suffix, "via_meshio.unchecked")
