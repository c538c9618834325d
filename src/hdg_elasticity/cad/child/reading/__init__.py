"""Read a file whole, or say what is left out: scripts, STEP's names and units, loose faces."""
