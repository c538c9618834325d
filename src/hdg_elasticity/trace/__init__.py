"""The global system for the trace û (`system`), and its solvers: `direct` and `iterative`.

K̂ and f̂ are here minus those of eq. (34), so that K̂ is positive definite.

class: cells that are translates of each other, and share one matrix. Arrays (c, m, ...) run over
    c classes of m members.
row: the most unknowns that divide every face's share, which are moved together: see `Numbering`.
bulk: the vector b of a nearly incompressible cell, whose stiffness against a change of volume is
    b bᵀ. It is named after the bulk modulus, and kept apart from the rest of the matrix.
"""
