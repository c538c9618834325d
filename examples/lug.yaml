# A steel lug, in N and mm, is pulled by a pin. Its root is held only on average, and so has no
# singular corners. The targets come from continuous elements: benchmarks/lug_reference.py.
geometry: lug.geo
plane: stress
thickness: 10
groups:
  root: {faces: "x < -59.99"}
  eye: {faces_at: [[10, 0]]}
materials:
  all: {young: 210e3, poisson: 0.3, yield: 355}
boundaries:
  root: {mean_displacement: [0, 0], mean_rotation: 0}
  eye: {bearing: [20000, 0]}
probes:
  flank: [1.35716, 9.90748]
  crown: [20, 0]
paths:
  net: {from: [0, 10], to: [0, 20], linearise: true}
