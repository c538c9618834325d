"""The other formats that meshio reads."""

import meshio
from meshio._helpers import reader_map

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.via_meshio.reader import read_with_meshio
from hdg_elasticity.mesh.building.raw import RawMesh

_SUPPORTED = ".msh, .inp, .med, .exo, .bdf, .vtk, .vtu, .xdmf or .mesh"


def read(source: Source) -> RawMesh:
    names = [
        name
        for suffix, formats in meshio.extension_to_filetypes.items()
        for name in formats
        if source.path.name.lower().endswith(suffix) and name in reader_map
    ]
    if not names:
        raise InputError(f"unknown mesh format '{source.path.suffix}': use {_SUPPORTED}")
    note(
        "unchecked-format",
        f"the format {names[0]} is read by meshio, and is unchecked here: look over its cells "
        f"and groups with `info`, or use {_SUPPORTED}",
    )
    return read_with_meshio(source.path, names[0])
