# What the pipeline solves. docs/pipeline.md explains the keys.
# A study is a grid, or a list of grids: one solve for every combination of the lists.
# `relative_tau` is τ in units of E/ℓ. An absolute `tau` takes its place, unless null.

postprocesses: [moment, curl, trace, boundary]  # the paper's options 1, 2, 3, and ours

# For the title of the article. What is not given is left out.
article: {authors: [], repository: null}

studies:
  convergence2d:  # figures 3 and 7–9
    problem: smooth2d
    vary: mesh
    families: [quad, tri]
    levels: [1, 2, 3, 4]  # n = 16 gives the one rate that the paper's text prints, 2.4
    degrees: [1, 2, 3]
    relative_tau: [3]
    poisson: [0.25]
  convergence3d:  # figures 6 and 10–12
    problem: smooth3d
    vary: mesh
    families: [hex, tet, prism-crossed, pyramid]
    levels: [1, 2, 3, 4]
    degrees: [1, 2, 3]
    relative_tau: [3]
    poisson: [0.25]
  tau2d:  # figure 13
    problem: smooth2d
    vary: tau
    families: [quad, tri]
    levels: [3]
    degrees: [1, 2]
    relative_tau: [0.1, 0.3, 0.5, 1, 2, 3, 5, 10, 20, 30, 100, 300, 1000]
    poisson: [0.25]
  tau3d:  # figure 14
    problem: smooth3d
    vary: tau
    families: [hex, tet, prism-crossed, pyramid]
    levels: [3]
    degrees: [1, 2]
    relative_tau: [0.1, 0.3, 0.5, 1, 2, 3, 5, 10, 20, 30, 100, 300, 1000]
    poisson: [0.25]
  locking:  # figures 17 and 18
    problem: incompressible
    vary: mesh
    families: [tri-diagonal]
    levels: [1, 2, 3, 4, 5]
    degrees: [1, 2, 3]
    relative_tau: [3]
    poisson: [0.49, 0.499, 0.4999, 0.49999]
  locking_other:  # the paper reports these without a figure
    - {problem: incompressible, families: [quad, tri], levels: [2, 3, 4, 5], degrees: [1, 2, 3]}
    - {problem: incompressible, families: [tri-diagonal], levels: [4, 5], degrees: [1],
       methods: [continuous-p1]}

  refinement:  # finer than the levels above
    - {problem: smooth2d, families: [quad, tri], levels: [2, 3, 4, 5, 6, 7], degrees: [1]}
    - {problem: smooth2d, families: [quad, tri], levels: [2, 3, 4, 5, 6], degrees: [2]}
    - {problem: smooth2d, families: [quad, tri], levels: [2, 3, 4, 5], degrees: [3]}
    - {problem: incompressible, families: [tri-diagonal], levels: [2, 3, 4, 5, 6, 7], degrees: [1]}
    - {problem: incompressible, families: [tri-diagonal], levels: [2, 3, 4, 5, 6], degrees: [2]}
  printed:  # the locking solution as printed, against `locking`
    problem: incompressible-printed
    vary: mesh
    families: [tri-diagonal]
    levels: [1, 2, 3, 4, 5]
    degrees: [1, 2, 3]
    poisson: [0.49, 0.499, 0.4999, 0.49999]
  methods:  # the paper's method against hdg-plus
    - {problem: smooth2d, families: [tri], levels: [2, 3, 4, 5, 6, 7], degrees: [1],
       methods: [voigt, hdg-plus]}
    - {problem: smooth2d, families: [tri], levels: [2, 3, 4, 5, 6], degrees: [2],
       methods: [voigt, hdg-plus]}
    - {problem: incompressible, families: [tri-diagonal], levels: [2, 3, 4, 5, 6, 7], degrees: [1],
       methods: [voigt, hdg-plus, continuous-p1]}
    - {problem: incompressible, families: [tri-diagonal], levels: [2, 3, 4, 5, 6], degrees: [2],
       methods: [voigt, hdg-plus]}
    - {problem: smooth3d, families: [hex, tet, prism, pyramid], levels: [1, 2, 3, 4],
       degrees: [1, 2], methods: [voigt, hdg-plus]}

fields:  # the solutions that figures 2, 5 and 16 show
  smooth2d: {family: tri, level: 3, degree: 2}
  smooth3d: {family: hex, level: 4, degree: 3}
  incompressible: {family: tri-diagonal, level: 4, degree: 3}

meshes:  # a quarter of a pipe, in cells of the order that the name gives
  pipe-tri1: {geo: ../examples/studies/pipe.geo, numbers: {order: 1}}
  pipe-tri2: {geo: ../examples/studies/pipe.geo, numbers: {order: 2}}
  pipe-tri5: {geo: ../examples/studies/pipe.geo, numbers: {order: 5}}
  pipe-quad5: {geo: ../examples/studies/pipe.geo, numbers: {order: 5, quads: 1}}

extended:  # for `snakemake extended`: what the paper never tried
  unstructured:
    - {problem: smooth2d, families: [gmsh-tri, gmsh-quad], levels: [3, 4, 5, 6], degrees: [1, 2],
       methods: [voigt, hdg-plus]}
    - {problem: smooth3d, families: [gmsh-tet, gmsh-mixed], levels: [2, 3, 4], degrees: [1, 2],
       methods: [voigt, hdg-plus]}
  distorted:
    - {problem: smooth2d, families: [distorted-tri, distorted-quad], levels: [3, 4, 5, 6],
       degrees: [1, 2], methods: [voigt, hdg-plus]}
    - {problem: smooth3d, levels: [2, 3, 4], degrees: [1, 2], methods: [voigt, hdg-plus],
       families: [distorted-tet, distorted-hex, distorted-prism, distorted-pyramid]}
  prisms:  # does the order of u* last on linear crossed prisms?
    {problem: smooth3d, families: [prism-crossed], levels: [2, 3, 4, 5], degrees: [1]}
  curved:  # do curved cells keep the order k+1?
    {problem: smooth2d, families: [pipe-tri5, pipe-quad5], levels: [1, 2, 3, 4], degrees: [2, 3, 5],
     methods: [voigt, hdg-plus]}
  curved_geometry:  # how the order of the geometry limits a pipe's stress at a high degree
    {case: ../examples/ring.yaml, families: [pipe-tri1, pipe-tri2, pipe-tri5], levels: [1, 2, 3, 4],
     degrees: [5]}
  locking3d:
    problem: incompressible3d
    families: [hex, tet]
    levels: [2, 3, 4]
    degrees: [1, 2]
    methods: [voigt, hdg-plus]
    poisson: [0.3, 0.49, 0.49999]
  degree:
    - {problem: smooth2d, vary: degree, families: [gmsh-tri, quad], levels: [2],
       degrees: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], methods: [voigt, hdg-plus]}
    - {problem: smooth3d, vary: degree, families: [hex], levels: [2],
       degrees: [1, 2, 3, 4, 5, 6, 7, 8], methods: [voigt, hdg-plus]}
  stabilisation:
    - {problem: smooth2d, vary: tau, families: [gmsh-tri], levels: [4], degrees: [1, 2],
       relative_tau: [0.1, 0.3, 1, 3, 10, 30, 100, 1000], methods: [voigt, hdg-plus]}
    - {problem: smooth3d, vary: tau, families: [gmsh-tet], levels: [3], degrees: [1, 2],
       relative_tau: [0.1, 0.3, 1, 3, 10, 30, 100, 1000], methods: [voigt, hdg-plus]}

# What the paper leaves open: see docs/claims.md.
choices:
  # Each claim is judged under every combination of these,
  tau: [1, 3, 10, 30]  # absolute, beside each study's own
  levels_left_out: [0, 1]  # end on the last level, or the one before; in 2D and 3D apart
  meshes: {tau2d: [1, 2, 3, 4], tau3d: [1, 2, 3]}  # on which τ is swept
  trend:  # how far `refinement` goes on
    - {families: [quad, tri, tri-diagonal], degrees: [1], level: 8}
  stop_early:  # at another τ than the study's, to save time
    - {families: [prism-crossed], degrees: [3], level: 3}
  # and under each of these alone, with all else at its default. Each lists the studies to repeat.
  complete_spaces: [convergence2d, convergence3d, tau2d, locking_other, refinement]
  diagonal_prisms: [convergence3d, tau3d]  # on `prism`, in place of `prism-crossed`

tensor_form:  # solved also by plain tensor-form HDG, at each τ of the choices
  - {problem: smooth2d, families: [tri], levels: [1, 2, 3], degrees: [1, 2]}
  - {problem: incompressible, families: [tri-diagonal], levels: [2, 3, 4], degrees: [1]}
  - {problem: incompressible, families: [tri-diagonal], levels: [1, 2, 3], degrees: [2]}

suboptimal:  # where L falls short of order k+1
  - {problem: incompressible, families: [tri-diagonal], levels: [2, 3, 4, 5, 6], degrees: [1, 2],
     tau: [0.1, 1]}
  - {problem: smooth2d, families: [delaunay-quad], levels: [2, 3, 4, 5, 6], degrees: [1],
     tau: [1, 3, 10, 30]}
  - {problem: smooth2d, families: [delaunay-quad], levels: [2, 3, 4, 5], degrees: [2],
     tau: [1, 3, 10, 30]}

bending:  # a clamped strip and plate under pressure, by both methods; width over thickness
  {slenderness: [30, 100, 200, 500], degrees: [1, 2], relative_tau: [3, 30]}

adaptivity:  # raises `degree` cell by cell, with each of the post-processes
  {problem: bump2d, family: tri, level: 3, degree: 2, tolerances: [1.0e-2, 1.0e-4, 1.0e-6]}
adaptivity_3d:  # for `snakemake extended`, with option 3 only
  {problem: bump3d, family: hex, level: 3, degree: 2, tolerances: [1.0e-3]}
