// A ring of radii 0.1 and 0.2.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.2};
Disk(2) = {0, 0, 0, 0.1};
BooleanDifference { Surface {1}; Delete; }{ Surface {2}; Delete; }
