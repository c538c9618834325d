// An angle bracket in millimetres: fixed at its back, and pulled down by the smaller of its holes.
SetFactory("OpenCASCADE");
If (!Exists(h)) h = 5; EndIf
Box(1) = {0, 0, 0, 100, 40, 10};
Box(2) = {0, 0, 0, 10, 40, 60};
Box(3) = {10, 0, 10, 8, 40, 8};
Cylinder(4) = {18, -1, 18, 0, 42, 0, 8};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2, 5}; Delete;};
Cylinder(7) = {45, 20, -1, 0, 0, 12, 8};
Cylinder(8) = {82, 20, -1, 0, 0, 12, 6};
BooleanDifference(9) = {Volume{6}; Delete;}{Volume{7, 8}; Delete;};
e = 1e-3;
Physical Volume("steel", 1) = {9};
Physical Surface("wall", 2) = Surface In BoundingBox{-e, -e, -e, e, 40 + e, 60 + e};
Physical Surface("pin", 3) = Surface In BoundingBox{76 - e, 14 - e, -e, 88 + e, 26 + e, 10 + e};
Mesh.MeshSizeMax = h;
Mesh.MeshSizeFromCurvature = 60 / h;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
Mesh.MshFileVersion = 2.2;
