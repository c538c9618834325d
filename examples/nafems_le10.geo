// A quarter of a thick elliptical plate with a hole, in two layers that meet at z = 0.
Point(1) = {0, 0, -300};
Point(2) = {2000, 0, -300};
Point(3) = {3250, 0, -300};
Point(4) = {0, 2750, -300};
Point(5) = {0, 1000, -300};
Line(1) = {2, 3};
Ellipse(2) = {3, 1, 3, 4};
Line(3) = {4, 5};
Ellipse(4) = {5, 1, 2, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve {1, -3} = 6 Using Progression 1.2;
Transfinite Curve {2, -4} = 9 Using Progression 1.2;
Transfinite Surface {1};
Recombine Surface {1};
lower[] = Extrude {0, 0, 300} { Surface {1}; Layers {2}; Recombine; };
Extrude {0, 0, 300} { Surface {lower[0]}; Layers {2}; Recombine; }
Mesh.ElementOrder = 3;
