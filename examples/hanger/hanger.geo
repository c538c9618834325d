// Half of the tutorial's hanger, in millimetres. The two STEP files come from:
//   gmsh hanger.geo -0 -o sharp.step
//   gmsh hanger.geo -0 -o rounded.step -setnumber radius 4
SetFactory("OpenCASCADE");
DefineConstant[radius = 0];
Box(1) = {0, 0, 0, 50, 10, 10};
Box(2) = {0, 0, 0, 15, 10, 25};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Cylinder(4) = {40, 0, -1, 0, 0, 12, 5};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
If (radius > 0)
  corner() = Curve In BoundingBox{14, -1, 9, 16, 11, 11};
  Fillet{5}{corner()}{radius}
EndIf
