"""Mesh .geo scripts with Gmsh: `python -m hdg_study.meshes.geo FILE.geo …`."""

import sys
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.child.session import GmshUnavailableError as GmshUnavailableError
from hdg_elasticity.cad.child.session import first_error, run_script
from hdg_elasticity.cad.child.session import gmsh_session as gmsh_session
from hdg_elasticity.runtime.atomic import atomic_path


def mesh_geo(script: Path, output: Path, /, **numbers: float) -> int:
    """The count of cells. The script is given the `numbers`; a mesh that it makes is kept."""
    if not script.is_file():
        raise InputError(f"{script}: no such file")
    with gmsh_session() as gmsh, atomic_path(output) as scratch:
        try:
            run_script(gmsh, script, numbers, optional="n")
            dim = gmsh.model.getDimension()
            with first_error(gmsh):
                if not len(gmsh.model.mesh.getElementTypes(dim)):
                    gmsh.model.mesh.generate(dim)
                gmsh.write(str(scratch))
        except InputError as error:
            raise InputError(f"{script}: {error}") from None
        return sum(map(len, gmsh.model.mesh.getElements(dim)[1]))


if __name__ == "__main__":
    try:
        for argument in map(Path, sys.argv[1:]):
            mesh_geo(argument, argument.with_suffix(".msh"))
    except InputError as failure:
        print(failure, file=sys.stderr)
        sys.exit(2)
