"""The `hdg-elasticity` command."""
