"""Find the cells that hold given points."""
