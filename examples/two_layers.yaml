# A stiff layer rides on one that is a million times softer, between frictionless walls.
# Each stretches by 1 / M, with M = E (1 − ν) / ((1 + ν) (1 − 2ν)) = 1.2 E.
geometry: two_layers.geo
accuracy: null  # one solve is exact on any mesh
degree: 2
materials:
  soft: {young: 1, poisson: 0.25}
  stiff: {young: 1e6, poisson: 0.25}
boundaries:
  wall: {displacement: [0, 0, 0]}
  sides: {symmetry: true}
  tip: {traction: [1, 0, 0]}
probes:
  tip: [2, 0.5, 0.5]
  in_stiff: [1.5, 0.4, 0.3]
