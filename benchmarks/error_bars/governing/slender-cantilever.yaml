geometry: slender-cantilever.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  wall:
    displacement: [0, 0]
  end:
    force: [0, -0.005]
plane: stress
probes:
  p0: [200.0, 0.5]
  p1: [100.0, 1.0]
