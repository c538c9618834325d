geometry: half-pressed-bore.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  wall:
    displacement: [0, 0]
  bore: {pressure: 100}
plane: stress
