"""Supports that need more than axes or a flat normal, at given degrees (see `problem.holding`).

Each becomes a projector on the unknowns of single faces, so that the trace system stays a sum of
symmetric cell matrices, and positive definite.

relief: inertia relief, the body force that cancels what the loads on a free body leave over.
"""
