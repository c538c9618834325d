# Lamé's pipe under internal pressure: nearly incompressible, with its ends held axially.
geometry: lame.geo
accuracy: null  # the script's mesh is the point: it joins all four solid cell types
degree: 3
materials:
  all: {young: 1000, poisson: 0.4999}
boundaries:
  bore: {pressure: 1}
  cuts: {symmetry: true}
  ends: {symmetry: true}
probes:
  bore: [3, 0, 1]
