// An angle bracket in millimetres, 8 thick, with two bolts in its foot and a bore in its back.
SetFactory("OpenCASCADE");
Box(1) = {0, -26, 0, 48, 52, 8};
Box(2) = {0, -26, 0, 8, 52, 50};
Box(3) = {8, -26, 8, 8, 52, 8};
Cylinder(4) = {16, -27, 16, 0, 54, 0, 8};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2, 5}; Delete;};
Cylinder(7) = {-1, 0, 33, 10, 0, 0, 8};
Cylinder(8) = {32, -13, -1, 0, 0, 10, 4.5};
Cylinder(9) = {32, 13, -1, 0, 0, 10, 4.5};
BooleanDifference(10) = {Volume{6}; Delete;}{Volume{7:9}; Delete;};
// The faces under the washers
Disk(101) = {32, -13, 8, 9};
Disk(102) = {32, 13, 8, 9};
washers() = BooleanIntersection{Surface{101, 102}; Delete;}{Volume{10};};
BooleanFragments{Volume{10}; Delete;}{Surface{washers()}; Delete;}
