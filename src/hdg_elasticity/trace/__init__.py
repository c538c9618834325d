"""The global system for the trace û (`system`), and its solvers: `direct` and `iterative`.

class: cells that are translates of each other, and share one matrix. Arrays (c, m, ...) run over
    c classes of m members.
row: the most unknowns that divide every face's share, which are moved together: see `Numbering`.
bulk: the vector b of a nearly incompressible cell, whose stiffness against a change of volume is
    b bᵀ. It is named after the bulk modulus, and kept apart from the rest of the matrix.
"""
