// A shaft along z, with a hole along x.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, -25, 0, 0, 50, 10};
Cylinder(2) = {-11, 0, 0, 22, 0, 0, 3};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
