geometry: pressure-patch.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  sx: {symmetry: true}
  sy: {symmetry: true}
  pad: {pressure: 100}
