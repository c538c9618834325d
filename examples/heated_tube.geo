// A ring of radii 0.1 and 0.2: six lines along a radius, turned through four quarters.
For i In {0:6}
  Point(1 + i) = {0.1 * 2^(i / 6), 0, 0};
EndFor
For i In {1:6}
  Line(i) = {i, i + 1};
EndFor
Transfinite Curve {1:6} = 2;
For i In {1:6}
  side[] = {i};
  For quarter In {1:4}
    side[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve {side[0]}; Layers {6}; Recombine; };
  EndFor
EndFor
Mesh.ElementOrder = 4;
