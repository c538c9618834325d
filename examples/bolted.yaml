# A steel bracket, in N and mm, with three load cases. Each bolt holds the face under its washer, on
# average. The bolts' preload, and contact with the ground, are left out.
# By symmetry each bolt takes half of every load.
geometry: bolted.geo
accuracy: null  # one solve; error bars on all three cases take minutes
degree: 3
method: hdg-plus
groups:
  left: {faces_at: [[39, -13, 8]]}
  right: {faces_at: [[39, 13, 8]]}
  eye: {faces_at: [[4, 0, 41]]}
materials:
  all: {young: 210e3, poisson: 0.3, yield: 275}
boundaries:
  left: {mean_displacement: [0, 0, 0], mean_rotation: [0, 0, 0]}
  right: {mean_displacement: [0, 0, 0], mean_rotation: [0, 0, 0]}
cases:
  lift: {boundaries: {eye: {bearing: [0, 0, 1200]}}}
  thrust: {boundaries: {eye: {force: [400, 0, 0]}}}
  both: {combine: {lift: 1.35, thrust: 1.5}}
