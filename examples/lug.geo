// A lug in millimetres: 40 wide with a round end, 60 from its root to a bore of 20.
SetFactory("OpenCASCADE");
Rectangle(1) = {-60, -20, 0, 60, 40};
Disk(2) = {0, 0, 0, 20};
BooleanUnion(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Disk(4) = {0, 0, 0, 10};
BooleanDifference(5) = {Surface{3}; Delete;}{Surface{4}; Delete;};
