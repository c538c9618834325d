s = Sqrt(0.5);
Point(1) = {0, 0, 0}; Point(2) = {-s, -s, 0}; Point(3) = {0, -2 * s, 0};
Point(4) = {2 * s, 0, 0}; Point(5) = {0, 2 * s, 0}; Point(6) = {-s, s, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};
Physical Curve("far") = {2:5};
