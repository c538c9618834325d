# A strip of brass under invar, in N and mm, curls when it is 100 degrees warmer.
# Timoshenko's curvature κ = 0.00263375 lifts the point at x = 40 by κ x² / 2.
geometry: bimetal.geo
accuracy: 0.001
plane: stress
groups:
  invar: {cells: "y > 0.6"}
  cut: {faces: "x < 1e-6"}
  middle: {point: [0, 0]}
materials:
  all: {young: 100e3, poisson: 0.34, expansion: 19e-6}
  invar: {young: 140e3, poisson: 0.26, expansion: 1.2e-6}
temperature: 100
boundaries:
  cut: {symmetry: true}
  middle: {displacement: [null, 0]}
probes:
  arm: [40, 0]
  underside: [20, 0]
