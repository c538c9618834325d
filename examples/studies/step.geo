If (!Exists(radius)) radius = 1; EndIf
Point(1) = {0, 0, 0}; Point(2) = {80, 0, 0}; Point(3) = {80, 10, 0};
Point(4) = {40 + radius, 10, 0}; Point(5) = {40, 10 + radius, 0};
Point(6) = {40, 15, 0}; Point(7) = {0, 15, 0}; Point(8) = {40 + radius, 10 + radius, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Circle(4) = {4, 8, 5};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 1};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
