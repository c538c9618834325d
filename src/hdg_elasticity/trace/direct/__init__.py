"""Multifrontal Cholesky factorisation of the trace system."""
