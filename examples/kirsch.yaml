# Kirsch's infinite plate in unit tension along x. The outer edges carry its exact tractions.
geometry: kirsch.geo
accuracy: 0.002
plane: stress
materials:
  all: {young: 1000, poisson: 0.3}
boundaries:
  cuts: {symmetry: true}
  right:
    traction:
      - 1 - (1.5*cos(2*atan2(y, x)) + cos(4*atan2(y, x))) / (x^2 + y^2)
        + 1.5*cos(4*atan2(y, x)) / (x^2 + y^2)^2
      - &shear -(0.5*sin(2*atan2(y, x)) + sin(4*atan2(y, x))) / (x^2 + y^2)
        + 1.5*sin(4*atan2(y, x)) / (x^2 + y^2)^2
  top:
    traction:
      - *shear
      - -(0.5*cos(2*atan2(y, x)) - cos(4*atan2(y, x))) / (x^2 + y^2)
        - 1.5*cos(4*atan2(y, x)) / (x^2 + y^2)^2
probes:
  peak: [0, 1]
