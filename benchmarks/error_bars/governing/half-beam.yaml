geometry: half-beam.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  mid:
    displacement: [0, null]
    traction: [null, -10]
  sup:
    displacement: [null, 0]
plane: stress
accuracy: 0.01
