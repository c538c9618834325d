"""Preconditioned Krylov iteration on the trace system. Start reading at `iteration`.

scaled unknowns: those in which each face's own block is the identity: see `face_scaling`.
stack: cells or faces of one size, whose matrices lie in one array and meet one `matmul`.
motion: a vector of unknowns, as opposed to one of forces.
"""
