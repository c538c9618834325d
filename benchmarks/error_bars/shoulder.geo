// A sector of a shaft that steps from radius 15 to 10, with a fillet of radius 1.5.
If (!Exists(angle)) angle = 30; EndIf
SetFactory("OpenCASCADE");
Point(1) = {0, 0, 0}; Point(2) = {15, 0, 0}; Point(3) = {15, 0, 20}; Point(4) = {11.5, 0, 20};
Point(5) = {10, 0, 21.5}; Point(6) = {10, 0, 45}; Point(7) = {0, 0, 45}; Point(8) = {11.5, 0, 21.5};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Circle(4) = {4, 8, 5};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 1};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, angle * Pi / 180} { Surface{1}; }
