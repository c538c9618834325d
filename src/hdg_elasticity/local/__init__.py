"""The cell-by-cell half of the method."""
