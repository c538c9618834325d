# NAFEMS LE11, in m and MPa: a heated shell between two smooth walls.
geometry: nafems_le11.geo
accuracy: null  # the script's graded mesh is much quicker
degree: 3
groups:
  cuts: {faces: "x < 1e-6 or y < 1e-6"}
  ends: {faces: "z < 1e-6 or z > 1.7899"}
materials:
  all: {young: 210e3, poisson: 0.3, expansion: 2.3e-4}
temperature: "hypot(x, y) + z"
boundaries:
  cuts: {symmetry: true}
  ends: {displacement: [null, null, 0]}
probes:
  A: [1, 0, 0]
