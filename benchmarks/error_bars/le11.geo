// NAFEMS LE11: a quarter of a sphere, a cone and a cylinder.
SetFactory("OpenCASCADE");
s = Sqrt(0.5);
Point(1) = {1, 0, 0}; Point(2) = {1.4, 0, 0}; Point(3) = {Sqrt(1.47), 0, 0.7};
Point(4) = {1, 0, 1.39}; Point(5) = {1, 0, 1.79}; Point(6) = {s, 0, 1.79};
Point(7) = {s, 0, s}; Point(8) = {0, 0, 0};
Line(1) = {1, 2}; Circle(2) = {2, 8, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 7}; Circle(7) = {7, 8, 1};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Surface{1}; }
