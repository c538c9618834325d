// Half of a strip 100 long, with layers 0.6 and 0.4 thick.
Point(1) = {0, 0, 0};
Extrude {50, 0, 0} { Point {1}; Layers {25}; }
Extrude {0, 1, 0} { Curve {1}; Layers {{1, 1}, {0.6, 1}}; Recombine; }
