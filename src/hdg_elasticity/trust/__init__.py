"""Notes for results that may be wrong (docs/trust.md). They are rare, so that they are read.

signs: cheap measures of a solution, which say whether it deserves a second solve.
second solve: of the same problem by a better discretisation. Only its verdict gives a note.
"""
