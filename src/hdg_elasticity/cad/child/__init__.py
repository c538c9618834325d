"""What runs in Gmsh's process. Lengths are the model's own: millimetres for STEP and IGES."""
