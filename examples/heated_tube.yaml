# A long tube, in m and MPa, 100 degrees hotter inside than outside. Nothing holds it in its plane.
geometry: heated_tube.geo
accuracy: 1e-4
materials:
  all: {young: 210e3, poisson: 0.3, expansion: 1.2e-5}
temperature: "100 * log(0.2 / hypot(x, y)) / log(2)"
free: true
probes:
  inside: [0.1, 0]
  outside: [0.2, 0]
paths:
  wall: {from: [0.1, 0], to: [0.2, 0]}
