// A bar with a round groove: all of it, or a sector from z = 0 to an `angle` in degrees.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 60, 0, 12};
Torus(2) = {0, 0, 0, 12, 2};
Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} { Volume{2}; }
Translate {0, 30, 0} { Volume{2}; }
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
If (Exists(angle))
  Cylinder(4) = {0, 0, -60, 0, 0, 60, 20, angle * Pi / 180};
  Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} { Volume{4}; }
  BooleanIntersection(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
EndIf
e = 1e-3;
Physical Volume("bar") = Volume{:};
Physical Surface("wall") = Surface In BoundingBox{-13, -e, -13, 13, e, 13};
Physical Surface("end") = Surface In BoundingBox{-13, 60 - e, -13, 13, 60 + e, 13};
