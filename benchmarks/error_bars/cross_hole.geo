// An eighth of a shaft of radius 10 along z, with a hole of radius 3 along x.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 25, 10, Pi / 2};
Cylinder(2) = {-1, 0, 0, 12, 0, 0, 3};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
