geometry: tip-corner.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  wall:
    displacement: [0, 0]
  end:
    force: [0, -100]
plane: stress
probes:
  p0: [100.0, 10.0]
  p1: [100.0, 20.0]
