// The pressure on the seat ends where a small fillet begins, and the fillet has the peak.
SetFactory("OpenCASCADE");
Point(1) = {0, 0, 0}; Point(2) = {34, 0, 0}; Point(3) = {34, 5, 0}; Point(4) = {15, 5, 0};
Point(5) = {14.5, 5.5, 0}; Point(6) = {14.5, 10, 0}; Point(7) = {0, 10, 0}; Point(8) = {15, 5.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Circle(4) = {4, 8, 5};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 1};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Curve("cuts") = {1, 7};
Physical Curve("end") = {2};
Physical Curve("seat") = {3};
Physical Surface("body") = {1};
