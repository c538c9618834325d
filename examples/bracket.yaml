# A steel angle bracket in millimetres. The wall of its smaller hole is sheared along its axis.
# For a pin that pushes across a hole, use `bearing`, as lug.yaml does.
# The targets come from continuous elements and geometry of degree 5 in NGSolve, refined at the two
# stress probes.
geometry: bracket.geo
accuracy: 0.01
materials:
  steel: {young: 210e3, poisson: 0.3}
boundaries:
  wall: {displacement: [0, 0, 0]}
  pin: {traction: [0, 0, -3]}
probes:
  tip: [100, 20, 5]
  hole: [45, 28.001, 9.999]
  fillet: [16.6108, 20, 10.12]
