# The regression gate. Snakemake lays this over config.yaml; null drops a study.

studies:
  convergence2d: {levels: [2, 3, 4], degrees: [1, 2, 3], tau: [3, 10], poisson: [0.25, 0.4]}
  convergence3d: {families: [hex, tet, prism, pyramid], levels: [2, 3], degrees: [1, 2, 3],
                  tau: [3, 10], poisson: [0.25, 0.4]}
  tau2d: null
  tau3d: {families: [prism-crossed], levels: [1], degrees: [1], tau: [3, 10]}
  locking: {levels: [3, 4], degrees: [1, 2, 3], tau: [9, 30], poisson: [0.49, 0.49999]}
  locking_other: null
  refinement: null
  printed: null
  methods:
    - {problem: incompressible, families: [tri-diagonal], levels: [4, 5, 6], degrees: [1],
       methods: [voigt, hdg-plus]}

fields:
  smooth3d: {level: 2}

choices: {tau: [10], levels_left_out: [0], meshes: {tau3d: []}, complete_spaces: [tau3d]}
tensor_form:
  - {problem: smooth2d, families: [tri], levels: [1, 2], degrees: [1]}
suboptimal:
  - {problem: smooth2d, families: [delaunay-quad], levels: [2, 3], degrees: [1]}
bending: {slenderness: [30, 100], degrees: [1], relative_tau: [3]}
adaptivity: {level: 2, tolerances: [0.1]}
