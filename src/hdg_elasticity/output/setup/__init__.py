"""A picture of a problem before it is solved: its materials, supports, loads and probes."""
