"""Our figures for the paper's captions: meshes, solutions and errors."""
