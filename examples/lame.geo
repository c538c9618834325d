// A quarter of a thick pipe, in three curved rings: hexahedra, prisms, and tetrahedra that
// meet the prisms through pyramids.
radii[] = {3, 4.5, 6.5, 9};
Point(100) = {0, 0, 0};
For i In {0:3}
  Point(1 + i) = {radii[i], 0, 0, 1.2};
  Point(11 + i) = {0, radii[i], 0, 1.2};
  Circle(1 + i) = {1 + i, 100, 11 + i};
EndFor
For i In {0:2}
  Line(11 + i) = {1 + i, 2 + i};
  Line(21 + i) = {11 + i, 12 + i};
  Curve Loop(1 + i) = {11 + i, 2 + i, -(21 + i), -(1 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor
Transfinite Curve {1, 2} = 9;
Transfinite Curve {11, 21} = 4;
Transfinite Surface {1};
Recombine Surface {1};
Extrude {0, 0, 2} { Surface {1, 2}; Layers {2}; Recombine; }
Extrude {0, 0, 2} { Surface {3}; }
Mesh.ElementOrder = 2;

e = 1e-6;
Physical Surface("bore") = Surface In BoundingBox {-e, -e, -e, 3 + e, 3 + e, 2 + e};
Physical Surface("cuts") = {
  Surface In BoundingBox {-e, -e, -e, 9 + e, e, 2 + e},
  Surface In BoundingBox {-e, -e, -e, e, 9 + e, 2 + e}
};
Physical Surface("ends") = {1:3, Surface In BoundingBox {-e, -e, 2 - e, 9 + e, 9 + e, 2 + e}};
Physical Volume("pipe") = Volume {:};
