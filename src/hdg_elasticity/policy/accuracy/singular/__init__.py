"""Where the stress has no limit, as told by angles, supports and materials.

rim: an edge of a face of the mesh; in 2D, a vertex.
wedge: the material about a rim, as sectors from one boundary to the next, or all the way round.
exponent: the λ with which the displacement can vary as r^λ there. The stress goes as r^(λ−1).
"""
