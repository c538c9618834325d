# NAFEMS LE10, in N and mm: a thick plate under pressure rests on a line round its outer face.
# That line sinks without limit as the mesh is refined, and a note says so; the stress at D settles.
geometry: nafems_le10.geo
accuracy: null  # the script's graded hexahedra are much quicker
degree: 3
groups:
  top: {faces: "z > 299.9"}
  cuts: {faces: "x < 0.1 or y < 0.1"}
  outer: {faces: "hypot(x / 3250, y / 2750) > 0.999"}
  line: {edges: "hypot(x / 3250, y / 2750) > 0.999 and abs(z) < 0.1"}
materials:
  all: {young: 210e3, poisson: 0.3}
boundaries:
  top: {pressure: 1}
  cuts: {symmetry: true}
  outer: {displacement: [0, 0, null]}
  line: {displacement: [null, null, 0]}
probes:
  D: [2000, 0, 300]
