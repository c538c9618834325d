// A bar with a round groove: all of it, or the quarter x, z > 0.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 60, 0, 12};
Torus(2) = {0, 0, 0, 12, 2};
Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} { Volume{2}; }
Translate {0, 30, 0} { Volume{2}; }
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
If (Exists(quarter))
  Box(4) = {0, 0, 0, 20, 60, 20};
  BooleanIntersection(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
EndIf
