geometry: ../error_bars/groove.geo
materials:
  all: {young: 210e3, poisson: 0.3}
boundaries:
  wall: {displacement: [0, 0, 0]}
  end: {traction: [0, 22.1048532, 0]}
probes: {}
