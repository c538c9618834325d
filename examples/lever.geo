// A lever with a bore of radius 5 about the origin.
SetFactory("OpenCASCADE");
Box(1) = {-12, -10, 0, 112, 20, 8};
Cylinder(2) = {0, 0, 0, 0, 0, 8, 5};
BooleanDifference { Volume {1}; Delete; }{ Volume {2}; Delete; }
Mesh.MeshSizeMax = 9;
Mesh.MeshSizeFromCurvature = 10;
