// A quarter of a square plate with a hole of radius 1, with curved quadrilaterals.
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0, 0.1};
Point(3) = {4, 0, 0, 0.6};
Point(4) = {4, 4, 0, 0.6};
Point(5) = {0, 4, 0, 0.6};
Point(6) = {0, 1, 0, 0.1};
Line(1) = {2, 3}; Line(2) = {3, 4}; Line(3) = {4, 5}; Line(4) = {5, 6}; Circle(5) = {6, 1, 2};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Recombine Surface {1};
Mesh.ElementOrder = 2;

Physical Curve("cuts") = {1, 4};
Physical Curve("right") = {2};
Physical Curve("top") = {3};
Physical Surface("plate") = {1};
