geometry: pressed-seat.geo
materials:
  all: {young: 210000.0, poisson: 0.3}
boundaries:
  cuts: {symmetry: true}
  end: {pressure: -100}
  seat: {pressure: 10}
plane: stress
