geometry: narrow-pressure.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  sx: {symmetry: true}
  sy: {symmetry: true}
  end:
    traction: [100, 0]
  top: {pressure: 1+600*exp(-((x-63.1)/0.1)^2)}
plane: stress
