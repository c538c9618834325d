"""Gmsh's files, in and out."""
