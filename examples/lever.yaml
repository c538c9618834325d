# A lever, in N and mm, turns on a smooth pin and rests at its far end, 100 from the pin.
# The load acts 30 from the pin, so by statics the end takes 300 and the pin 700.
# `slide` also pulls on the bore, so the stress there is too low: see lug.yaml.
geometry: lever.geo
accuracy: null  # the reactions are exact on any mesh
degree: 2
groups:
  bore: {faces_at: [[3, 4, 4]]}
  top: {faces: "y > 9.99"}
  end: {faces: "x > 99.99"}
materials:
  all: {young: 210e3, poisson: 0.3}
boundaries:
  bore: {slide: true}
  end: {displacement: [null, 0, 0]}
  top: {force: [0, -1000, 0], at: [30, 10, 4]}
