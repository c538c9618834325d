geometry: hertz.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  sx: {symmetry: true}
  sy: {symmetry: true}
  pad: {pressure: '100*sqrt(max(0,1-((x-60)/0.5)^2))'}
probes:
  p0: [60.0, 49.65]
  p1: [60.0, 50.0]
