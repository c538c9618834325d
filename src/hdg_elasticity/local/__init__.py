"""The cell-by-cell half of the method: spaces, integrals and the local problems.

class: cells that are translates of each other, with equal material, degrees and held directions.
    They share every local matrix. Its cells are its members.
batch: c classes of m members each, worked on by one array operation.
padded: with the trace degree of each face raised to the cell's highest (`degrees`).
piece: the cells of a batch whose true face degrees are equal, without the padding (`pieces`).
seen, hidden: the functions of u that enter L, and those that only τ ties to û (`integrals`).

Numbers of equations are the paper's.
"""
