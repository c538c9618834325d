// A quarter of a square plate that is 200 thicknesses wide.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 100, 100, 1};
