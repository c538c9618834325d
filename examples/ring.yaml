# A pipe under internal pressure, on few cells of high order. Its hoop stress is (1 + 4/r²)/3.
geometry: ring.geo
accuracy: null  # the script's coarse mesh is the point; studies refine it themselves
degree: 7
materials:
  all: {young: 1000, poisson: 0.3}
boundaries:
  bore: {pressure: 1}
  cuts: {symmetry: true}
probes:
  bore: [1.002, 0]
