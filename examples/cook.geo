// Cook's membrane. The stress is singular at the corners, most of all at (0, 44).
Point(1) = {0, 0, 0, 0.5};
Point(2) = {48, 44, 0, 0.5};
Point(3) = {48, 60, 0, 0.2};
Point(4) = {0, 44, 0, 0.02};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Field[1] = Distance; Field[1].PointsList = {4};
Field[2] = Distance; Field[2].PointsList = {1:3};
Field[3] = MathEval; Field[3].F = "min(4, min(0.02 + 0.3 * F1, 0.2 + 0.3 * F2))";
Background Field = 3;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Curve("clamped") = {4};
Physical Curve("loaded") = {2};
Physical Surface("membrane") = {1};
