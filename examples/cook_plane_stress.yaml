# Cook's membrane under a unit shear force.
# Its target comes from NGSolve at degree 10: `benchmarks/run.py --only cook`.
geometry: cook.geo
accuracy: 0.001
plane: stress
materials:
  all: {young: 1, poisson: 1/3}
boundaries:
  clamped: {displacement: [0, 0]}
  loaded: {traction: [0, 1/16]}
probes:
  middle: [48, 52]
