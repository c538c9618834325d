// An eighth of a cube with a spherical cavity.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 3, 3, 3};
Sphere(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
