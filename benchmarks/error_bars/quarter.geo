// A quarter of a disc with a hole of semi-axes 1 and b, which may be filled.
SetFactory("OpenCASCADE");
If (!Exists(b)) b = 1; EndIf
Disk(1) = {0, 0, 0, radius};
Disk(2) = {0, 0, 0, 1, b};
Rectangle(3) = {0, 0, 0, 2 * radius, 2 * radius};
BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2}; };
BooleanIntersection(5) = {Surface{4}; Delete;}{Surface{3}; };
BooleanIntersection(6) = {Surface{2}; Delete;}{Surface{3}; Delete;};
Physical Surface("plate") = {5};
If (Exists(filled))
  Physical Surface("core") = {6};
EndIf
