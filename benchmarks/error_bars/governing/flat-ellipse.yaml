geometry: flat-ellipse.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  sx: {symmetry: true}
  sy: {symmetry: true}
  end:
    traction: [100, 0]
plane: stress
probes:
  p0: [50.0, 31.0]
