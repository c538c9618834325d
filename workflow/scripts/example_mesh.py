"""Mesh one benchmark with Gmsh."""

from pathlib import Path

from hdg_study.logs import logged
from hdg_study.meshing import mesh_geo

with logged(snakemake.log[0]):
    mesh_geo(Path(snakemake.input[0]), Path(snakemake.output[0]))
