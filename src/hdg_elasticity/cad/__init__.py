"""From a CAD file to a valid mesh of curved cells.

Gmsh can abort, hang or exhaust the memory, so all that calls it is in `child`, and runs in a
process of its own. A *solid* is a part of the body and a *face* a part of its surface, also in
2D, where Gmsh calls them surfaces and curves.
"""
