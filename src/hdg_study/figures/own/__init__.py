"""The figures of a user's studies and sweeps."""
