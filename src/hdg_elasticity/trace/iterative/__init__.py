"""Preconditioned Krylov iteration on the trace system."""
