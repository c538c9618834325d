// Half of a strip 100 long, with layers 0.6 and 0.4 thick.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 50, 0.6};
Rectangle(2) = {0, 0.6, 0, 50, 0.4};
Coherence;
