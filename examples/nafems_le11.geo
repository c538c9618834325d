// A quarter of a sphere, a taper and a cylinder: their section, revolved about z.
s = Sqrt(0.5);
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1.4, 0, 0};
Point(4) = {1.4 * Cos(Pi / 6), 0, 0.7};
Point(5) = {1, 0, 1.39};
Point(6) = {1, 0, 1.79};
Point(7) = {s, 0, 1.79};
Point(8) = {s, 0, s};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {6, 7};
Line(6) = {7, 8};
Circle(7) = {8, 1, 2};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Surface {1}; }
// The stress at point 2 converges slowly unless the cells shrink towards it.
Field[1] = MathEval;
Field[1].F = "Min(0.01 + 0.7 * Sqrt((x - 1)^2 + y^2 + z^2), 0.35)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.ElementOrder = 3;
