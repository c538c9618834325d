"""The mesh: cells, faces and groups. Each folder builds on those above it.

geometry: the shape of single cells. The files here make a mesh of them.
search: which cell holds a point.
checking: what is refused, or deserves a note.
building: a checked mesh from a file's elements, or from a structured family.
"""
