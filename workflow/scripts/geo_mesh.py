"""Mesh a .geo script with Gmsh."""

from pathlib import Path

from hdg_study.meshes.forecast import require_room_for
from hdg_study.meshes.geo import mesh_geo
from hdg_study.solves.logs import logged

with logged(snakemake.log[0]):
    script = Path(snakemake.params.get("script", snakemake.input[0]))
    numbers = snakemake.params.get("numbers", {})
    require_room_for(script, **numbers)
    mesh_geo(script, Path(snakemake.output[0]), **numbers)
