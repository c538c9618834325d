"""The `hdg-elasticity` command, and its case files."""
