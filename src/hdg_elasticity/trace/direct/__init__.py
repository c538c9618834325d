"""Multifrontal Cholesky factorisation of the trace matrix. Start reading at `refined`.

front: the dense matrix of a node of the dissection tree, whose pivots are eliminated there.
repeats: fronts that are copies of each other, like the repeated substructures of a grid.
"""
