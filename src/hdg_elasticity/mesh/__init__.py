"""Meshes: topology, geometry, checks and the structured families."""
