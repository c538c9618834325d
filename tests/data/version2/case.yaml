# A column on rollers under its own weight: σ22 = −20 (1 − y).
degree: 2
plane: stress
gravity: [0, -10]
materials:
  all: {stiffness: [[9, 0, 0], [0, 4, 0], [0, 0, 1.2]], density: 2}
boundaries:
  ymin: {displacement: [null, 0]}
  xmin: {displacement: [0, null]}
probes:
  middle: [0.3, 0.5]
