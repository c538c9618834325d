"""Read XDMF files: one grid of cells, and any others that tag its cells or faces.

meshio refuses a file with a second grid, with sets, or with mixed second-order cells.
"""

import re
from xml.etree.ElementTree import Element

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.xdmf.companions import companions
from hdg_elasticity.formats.xdmf.grids import read_grid, read_shape
from hdg_elasticity.formats.xdmf.items import XdmfFile, keyword
from hdg_elasticity.formats.xdmf.tags import Grid, as_faces_of, joined
from hdg_elasticity.mesh.building.raw import RawMesh
from hdg_elasticity.runtime.libraries import failed_library


def read(source: Source) -> RawMesh:
    file = XdmfFile(source)
    if not (elements := _elements(file)):
        raise InputError("the file has no <Grid>")
    grids = [read_grid(file, element) for element in elements]
    if len({block.cell.dim for grid in grids for block in grid.blocks}) == 1:
        grids += _facets_beside(source, grids[0])
    return joined(grids)


def _facets_beside(source: Source, mesh: Grid) -> list[Grid]:
    """From the files in the same folder whose elements are all faces of this mesh."""
    found: list[Grid] = []
    misfits = []
    for path in companions(source.path):
        try:
            file = XdmfFile(source.include(path.name, "beside it"))
            fitting = [e for e in _elements(file) if as_faces_of(mesh, *read_shape(file, e)[:2])]
            grids = [read_grid(file, element) for element in fitting]
        except (InputError, LookupError, ValueError) as error:
            if failed_library(error):
                raise
            misfits.append(f"{path.name} ({error})")
            continue
        if not grids and re.search("facet|bound", path.stem.lower()):
            misfits.append(f"{path.name} (its elements are not faces of this mesh)")
        for grid in grids:
            blocks = as_faces_of(mesh, grid.points, grid.blocks)
            described = f"{grid.source or 'sets'} of {path.name}"
            found.append(Grid(path.stem, mesh.points, blocks, grid.groups, {}, described))
    if len({grid.name for grid in found}) > 1:
        note(
            "groups-uncertain",
            f"faces are tagged by several files: {', '.join(str(g.source) for g in found)}",
        )
    if misfits and not found:
        note("left-out", f"no faces are tagged by {'; '.join(misfits[:3])}")
    return found


def _elements(file: XdmfFile) -> list[Element]:
    return [grid for domain in file.root.iterfind("Domain") for grid in _uniform(file, domain)]


def _uniform(file: XdmfFile, parent: Element, depth: int = 0) -> list[Element]:
    """The grids with cells. Of a series in time, the first."""
    grids = file.children(parent, "Grid")
    if depth > 5:
        raise InputError("the grids are nested more than 5 deep")
    if keyword(parent, "CollectionType") == "temporal":
        grids = grids[:1]
    if grids or parent.tag == "Domain":
        return [inner for grid in grids for inner in _uniform(file, grid, depth + 1)]
    return [parent]
