"""The formats that meshio reads for us."""
