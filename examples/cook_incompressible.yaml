# Cook's membrane in a nearly incompressible material, where low-order elements lock.
# Its target comes from NGSolve at degree 10: `benchmarks/run.py --only cook`.
geometry: cook.geo
accuracy: null  # one solve on the script's mesh, to show the effect of τ
degree: 3
plane: strain
# The traction jumps at the probed corner, which leaves an error of order 1/τ there however
# fine the mesh is. So τ is E/h of the corner's cells (docs/choosing.md).
tau: 250/0.2
materials:
  all: {young: 250, poisson: 0.4999}
boundaries:
  clamped: {displacement: [0, 0]}
  loaded: {traction: [0, 6.25]}
probes:
  tip: [48, 60]
