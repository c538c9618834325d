geometry: shear-on-symmetry.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  sy: {symmetry: true}
  end:
    displacement: [0, null]
    traction: [null, -1]
plane: stress
probes:
  p0: [35.379999999999995, 35.379999999999995]
