# NAFEMS LE1: an elliptic membrane, pulled outwards.
geometry: nafems_le1.geo
accuracy: 0.002
plane: stress
materials:
  all: {young: 210e9, poisson: 0.3}
boundaries:
  cuts: {symmetry: true}
  outer: {pressure: -10e6}
probes:
  D: [2, 0]
