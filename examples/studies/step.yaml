# Half of a flat bar in unit tension, which steps from a width of 30 to 20.
geometry: step.geo
parameters: {radius: 1}
plane: stress
groups:
  cuts: {faces: "x < 1e-6 or y < 1e-6"}
  end: {faces_at: [[80, 5]]}
materials:
  all: {young: 210e3, poisson: 0.3}
boundaries:
  cuts: {symmetry: true}
  end: {traction: [1, 0]}
probes:
  end: [80, 0]
