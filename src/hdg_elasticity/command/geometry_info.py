"""`info` on a geometry."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from hdg_elasticity.cad.description import described
from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.command.outputs import PICTURES, require_named, save_picture
from hdg_elasticity.output.page.writing import PAGES


def geometry_info(arguments: Namespace) -> dict[str, Any]:
    if arguments.plot is not None:
        require_named(arguments.plot, "the plot", PICTURES, Path(arguments.mesh))
    if arguments.report is not None:
        require_named(arguments.report, "the report", PAGES, Path(arguments.mesh))
    geometry = Geometry(arguments.mesh, unit=arguments.unit or "mm")
    survey = geometry.survey(for_picture=bool(arguments.plot or arguments.report))
    if arguments.plot is not None:
        from hdg_elasticity.output.numbered_faces import numbered_faces

        save_picture(numbered_faces(survey.facets, arguments.view), arguments.plot)
    info = described(geometry, survey)
    if arguments.report is not None:
        from hdg_elasticity.output.page.faces import save_faces

        save_faces(arguments.report, geometry.path.name, survey.facets, info)
    return info
