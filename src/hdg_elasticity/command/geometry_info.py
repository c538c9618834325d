"""`info` on a geometry."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from hdg_elasticity.cad.description import described
from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.command.outputs import PICTURES, require_named, save_picture


def geometry_info(arguments: Namespace) -> dict[str, Any]:
    if arguments.plot is not None:
        require_named(arguments.plot, "the plot", PICTURES, Path(arguments.mesh))
    geometry = Geometry(arguments.mesh, unit=arguments.unit or "mm")
    survey = geometry.survey(for_picture=arguments.plot is not None)
    if arguments.plot is not None:
        from hdg_elasticity.output.numbered_faces import numbered_faces

        save_picture(numbered_faces(survey.facets, arguments.view), arguments.plot)
    return described(geometry, survey)
