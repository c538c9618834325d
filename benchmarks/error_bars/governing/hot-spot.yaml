geometry: hot-spot.geo
materials:
  all: {young: 210000.0, poisson: 0.3, expansion: 1.2e-05}
boundaries:
  sx: {symmetry: true}
  sy: {symmetry: true}
  end:
    traction: [100, 0]
plane: stress
temperature: 20+400*exp(-((x-80.2)^2+(y-12.9)^2)/0.2^2)
