# An orthotropic plate with a hole, in unit tension along its fibres. Lekhnitskii's peak stress is
# 1 + sqrt(2 (sqrt(E1 / E2) − ν12) + E1 / G12) = 6.90621, with ν12 = poisson_pull1_shrink2.
geometry: lekhnitskii.geo
accuracy: 0.002
plane: stress
materials:
  all: {young_1: 140e3, young_2: 10e3, shear_12: 5e3, poisson_pull1_shrink2: 0.3}
boundaries:
  left: {displacement: [0, null]}
  bottom: {displacement: [null, 0]}
  right: {traction: [1, 0]}
probes:
  peak: [0, 1]
