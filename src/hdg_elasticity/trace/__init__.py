"""The global system for the trace û, and its solvers."""
