# The claims of the paper's sections 3.4, 5 and 6, in our words. docs/claims.md explains the keys.

# How far a measured value may miss the claim.
criteria:
  rate: {reproduced: 0.25, partly: 0.5}  # a difference
  ratio: {reproduced: 1.25, partly: 2}  # a factor
  gain: 1.05  # "more accurate" must win by this factor

# The paper's problems. Other solves in these studies give no verdict. `poisson` is a range.
setups:
  - {problem: smooth2d, young: 1, poisson: [0.25, 0.25], plane: strain,
     studies: [convergence2d, tau2d, refinement, tensor_form, suboptimal]}
  - {problem: smooth3d, young: 1, poisson: [0.25, 0.25], studies: [convergence3d, tau3d]}
  - {problem: incompressible, young: 3, poisson: [0.49, 0.49999], plane: strain,
     studies: [locking, locking_other, refinement, tensor_form]}
  - {problem: incompressible-printed, young: 3, poisson: [0.49, 0.49999], plane: strain,
     studies: [printed]}

claims:
  - id: above-proved-order
    kind: main
    section: "3.4"
    figure: "none"
    statement: At k = 1 and 2, the stress beats the order k+½ that had been proved.
    study: convergence2d convergence3d locking
    families: [quad, tri, hex, tet, prism-crossed, pyramid, tri-diagonal]
    degrees: [1, 2]
    measure: rate
    quantities: [error_L, error_stress]
    expect: {above: k+0.5}
    finer: {study: refinement}
    other_meshes: {study: suboptimal, families: [delaunay-quad], tau: 3}
  - id: optimal-2d
    kind: main
    section: "5.1.1"
    figure: "3"
    statement: In 2D, u and L converge at order k+1.
    study: convergence2d
    families: [quad, tri]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_u, error_L]
    expect: {at_least: k+1}
    finer: {study: refinement}
    other_meshes: {study: suboptimal, families: [delaunay-quad], degrees: [1, 2]}
  - id: tri-more-accurate
    section: "5.1.1"
    figure: "3"
    statement: At equal h, triangles are more accurate than quadrilaterals.
    study: convergence2d
    families: [quad]
    degrees: [1, 2, 3]
    other_family: tri
    measure: against_family
    quantities: [error_u, error_L]
    expect: {above: 1}
  - id: tri-face-count
    kind: misprint
    section: "5.1.1"
    figure: "1"
    statement: At equal h, the triangles have four times as many inner faces (we count the unknowns on them).
    study: convergence2d
    families: [tri]
    degrees: [1]
    other_family: quad
    measure: count_against_family
    quantities: [trace_dofs]
    expect: {about: 4}
    reread:
      text: counting cells in place of faces
      quantities: [cells]
  - id: tri-equal-cost
    section: "5.1.1"
    figure: "3"
    statement: At an equal number of unknowns, triangles and quadrilaterals are about as accurate.
    study: convergence2d
    families: [quad]
    degrees: [1, 2, 3]
    other_family: tri
    measure: against_family_at_equal_cost
    quantities: [error_u, error_L]
    expect: {about: 1}
    reread:
      text: counting the cells' unknowns in place of those on the faces
      cost: cells
  - id: optimal-3d
    kind: main
    section: "5.1.2"
    figure: "6"
    statement: In 3D, u and L converge at nearly order k+1.
    study: convergence3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_u, error_L]
    expect: {at_least: k+1}
  - id: moment-2d
    section: "5.2.1"
    figure: "7"
    statement: In 2D, option 1 (moment) gives order k+2 for k ≥ 2.
    study: convergence2d
    families: [quad, tri]
    degrees: [2, 3]
    measure: rate
    quantities: [error_ustar_moment]
    expect: {at_least: k+2}
  - id: moment-quad-k1
    section: "5.2.1"
    figure: "7"
    statement: On linear quadrilaterals, option 1 gives almost order 3.
    study: convergence2d
    families: [quad]
    degrees: [1]
    measure: rate
    quantities: [error_ustar_moment]
    expect: {at_least: k+2}
  - id: moment-tri-k1
    section: "5.2.1"
    figure: "7"
    statement: On linear triangles, option 1 gives order 2.4.
    study: convergence2d
    families: [tri]
    degrees: [1]
    measure: rate
    quantities: [error_ustar_moment]
    expect: {about: 2.4}
  - id: moment-gain
    section: "5.2.1"
    figure: "3, 7"
    statement: In 2D, option 1 is much more accurate than u (read as twice or more).
    study: convergence2d
    families: [quad, tri]
    degrees: [1, 2, 3]
    measure: quotient
    quantities: [error_u, error_ustar_moment]
    expect: {at_least: 2}
  - id: curl-quad
    section: "5.2.1"
    figure: "7, 8"
    statement: On quadrilaterals, option 2 (curl) has almost the results of option 1 (read as its errors).
    study: convergence2d
    families: [quad]
    degrees: [1, 2, 3]
    measure: quotient
    quantities: [error_ustar_curl, error_ustar_moment]
    expect: {about: 1}
    reread:
      text: almost its orders, in place of its errors
      measure: rate
      quantities: [error_ustar_curl]
      expect: {at_least: k+2}
  - id: curl-tri
    section: "5.2.1"
    figure: "8"
    statement: On triangles, option 2 gives only order k+1.
    study: convergence2d
    families: [tri]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_ustar_curl]
    expect: {about: k+1}
  - id: curl-tri-gain
    section: "5.2.1"
    figure: "3, 8"
    statement: On triangles, option 2 gains little over u (read as twice at most).
    study: convergence2d
    families: [tri]
    degrees: [1, 2, 3]
    measure: quotient
    quantities: [error_u, error_ustar_curl]
    expect: {at_most: 2}
    reread:
      text: little beside option 1, which gains at least twice as much
      quantities: [error_ustar_curl, error_ustar_moment]
      expect: {at_least: 2}
  - id: trace-2d
    kind: main
    section: "5.2.1"
    figure: "9"
    statement: In 2D, u* has almost order k+2, for every k.
    study: convergence2d
    families: [quad, tri]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_ustar_trace]
    expect: {at_least: k+2}
    finer: {study: refinement}
    other_meshes: {study: suboptimal, families: [delaunay-quad], degrees: [1, 2]}
  - id: trace-beats-moment-2d
    section: "5.2.1"
    figure: "7, 9"
    statement: In 2D, option 3 is more accurate than option 1 (read as at every k).
    study: convergence2d
    families: [quad, tri]
    degrees: [1, 2, 3]
    measure: quotient
    quantities: [error_ustar_moment, error_ustar_trace]
    expect: {above: 1}
    reread:
      text: only at k = 1, where option 1 loses its order
      degrees: [1]
  - id: moment-3d
    section: "5.2.2"
    figure: "10"
    statement: In 3D, option 1 gives order k+2 for k ≥ 2.
    study: convergence3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [2, 3]
    measure: rate
    quantities: [error_ustar_moment]
    expect: {at_least: k+2}
  - id: moment-3d-k1
    section: "5.2.2"
    figure: "10"
    statement: In 3D, option 1 gives only order 2 at k = 1.
    study: convergence3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1]
    measure: rate
    quantities: [error_ustar_moment]
    expect: {about: k+1}
  - id: curl-3d
    section: "5.2.2"
    figure: "11"
    statement: In 3D, option 2 gives only order k+1.
    study: convergence3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_ustar_curl]
    expect: {about: k+1}
  - id: trace-3d
    kind: main
    section: "5.2.2"
    figure: "12"
    statement: In 3D, u* has almost order k+2, for every k.
    study: convergence3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_ustar_trace]
    expect: {at_least: k+2}
  - id: trace-beats-moment-3d
    section: "5.2.2"
    figure: "10, 12"
    statement: In 3D, option 3 is more accurate than option 1 (read as at every k).
    study: convergence3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2, 3]
    measure: quotient
    quantities: [error_ustar_moment, error_ustar_trace]
    expect: {above: 1}
    reread:
      text: only at k = 1, where option 1 loses its order
      degrees: [1]
  - id: trace-gain-3d
    section: "5.2.2"
    figure: "6, 12"
    statement: In 3D, option 3 is almost ten times as accurate as u, even at k = 1.
    study: convergence3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2, 3]
    measure: quotient
    quantities: [error_u, error_ustar_trace]
    expect: {at_least: 10}
    reread:
      text: an order of magnitude as a logarithmic plot shows it, nearer to ten than to one
      expect: {at_least: 3.16}
  - id: tau-u-2d
    section: "5.3.1"
    figure: "13"
    statement: In 2D, the error of u is least near τ = 10.
    study: tau2d
    families: [quad, tri]
    degrees: [1, 2]
    measure: best_tau
    quantities: [error_u]
    expect: {about: 10}
  - id: tau-10-no-gain-2d
    section: "5.3.1"
    figure: "13"
    statement: In 2D at τ = 10, u* gains little or nothing over u (read as twice at most).
    study: tau2d
    families: [quad, tri]
    degrees: [1, 2]
    tau: 10
    measure: quotient
    quantities: [error_u, error_ustar_trace]
    expect: {at_most: 2}
  - id: tau-L-2d
    section: "5.3.1"
    figure: "13"
    statement: In 2D, the error of L is least near τ = 3.
    study: tau2d
    families: [quad, tri]
    degrees: [1, 2]
    measure: best_tau
    quantities: [error_L]
    expect: {about: 3}
    reread:
      text: for the stress, which the paper equates with L here
      quantities: [error_stress]
  - id: tau-ustar-2d
    section: "5.3.1"
    figure: "13"
    statement: In 2D, the error of u* is least near τ = 3.
    study: tau2d
    families: [quad, tri]
    degrees: [1, 2]
    measure: best_tau
    quantities: [error_ustar_trace]
    expect: {about: 3}
  - id: tau-3-equal-errors
    section: "5.3.1"
    figure: "13"
    statement: In 2D at τ = 3, u and L are almost equally accurate (read as in relative error).
    study: tau2d
    families: [quad, tri]
    degrees: [1, 2]
    tau: 3
    measure: relative_quotient
    quantities: [error_u, error_L]
    expect: {about: 1}
    reread:
      text: in absolute error
      measure: quotient
  - id: tau-u-3d
    section: "5.3.2"
    figure: "14"
    statement: In 3D, the error of u is least near τ = 10.
    study: tau3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2]
    measure: best_tau
    quantities: [error_u]
    expect: {about: 10}
  - id: tau-10-no-gain-3d
    section: "5.3.2"
    figure: "14"
    statement: In 3D at τ = 10, as in 2D, u* gains nothing over u (read as there, twice at most).
    study: tau3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2]
    tau: 10
    measure: quotient
    quantities: [error_u, error_ustar_trace]
    expect: {at_most: 2}
    reread:
      text: strictly nothing
      expect: {at_most: 1}
  - id: tau-L-3d
    section: "5.3.2"
    figure: "14"
    statement: In 3D, the error of L is least near τ = 3.
    study: tau3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2]
    measure: best_tau
    quantities: [error_L]
    expect: {about: 3}
  - id: tau-ustar-3d
    section: "5.3.2"
    figure: "14"
    statement: In 3D, the error of u* is least near τ = 3.
    study: tau3d
    families: [hex, tet, prism-crossed, pyramid]
    degrees: [1, 2]
    measure: best_tau
    quantities: [error_ustar_trace]
    expect: {about: 3}
  - id: tau-same-for-u-and-L
    section: "5.3.2"
    figure: "14"
    statement: On hexahedra, prisms and pyramids, about the same τ is best for u and for L.
    study: tau3d
    families: [hex, prism-crossed, pyramid]
    degrees: [1, 2]
    measure: shared_best_tau
    quantities: [error_u, error_L]
    expect: {about: 1}
  - id: tau-universal
    section: "5.3.2"
    figure: "13, 14"
    statement: One τ is best for L and u*, whatever the degree, cell type and dimension.
    study: tau2d tau3d
    families: [quad, tri, hex, tet, prism-crossed, pyramid]
    degrees: [1, 2]
    measure: universal_best_tau
    quantities: [error_L, error_ustar_trace]
    expect: {about: 1}
  - id: continuous-locks
    section: "5.4"
    figure: "15"
    statement: "Continuous linear elements lock on these meshes: their error does not fall."
    study: locking_other
    families: [tri-diagonal]
    degrees: [1]
    method: continuous-p1
    measure: rate
    quantities: [error_u]
    expect: {at_most: 0}
  - id: locking-other-meshes
    section: "5.4"
    figure: "none"
    statement: Near ν = ½, u and L keep order k+1 on the meshes of figure 1 too.
    study: locking_other
    families: [quad, tri]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_u, error_L]
    expect: {at_least: k+1}
  - id: locking-optimal
    kind: main
    section: "5.4"
    figure: "17"
    statement: Near ν = ½, u and L keep order k+1.
    study: locking
    families: [tri-diagonal]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_u, error_L]
    expect: {at_least: k+1}
    finer: {study: refinement, degrees: [1, 2]}
    other_meshes: {study: locking_other, families: [quad, tri]}
  - id: locking-free
    kind: main
    section: "5.4"
    figure: "17, 18"
    statement: "There is no locking: the errors hardly change as ν nears ½."
    study: locking
    families: [tri-diagonal]
    degrees: [1, 2, 3]
    measure: spread_over_poisson
    quantities: [error_u, error_L, error_stress, error_ustar_trace]
    expect: {about: 1}
  - id: locking-free-as-printed
    kind: misprint
    section: "5.4"
    figure: "17, 18"
    statement: The errors hardly depend on ν, with the exact solution that the paper prints.
    study: printed
    families: [tri-diagonal]
    degrees: [1, 2, 3]
    measure: spread_over_poisson
    quantities: [error_u, error_L, error_stress, error_ustar_trace]
    expect: {about: 1}
    reread:
      text: with the divergence-free solution in its place
      study: locking
  - id: locking-ustar
    section: "5.4"
    figure: "18"
    statement: Near ν = ½, option 3 gives order k+2 for k ≥ 2.
    study: locking
    families: [tri-diagonal]
    degrees: [2, 3]
    measure: rate
    quantities: [error_ustar_trace]
    expect: {at_least: k+2}
  - id: locking-ustar-k1
    kind: main
    section: "5.4"
    figure: "18"
    statement: Near ν = ½, u* has order 3 even on linear triangles.
    study: locking
    families: [tri-diagonal]
    degrees: [1]
    measure: rate
    quantities: [error_ustar_trace]
    expect: {at_least: k+2}
    finer: {study: refinement}
    other_meshes: {study: locking_other, families: [quad, tri]}
    reread:
      text: with the mean of u* taken from the trace too, which the words of section 5.2.1 allow, but not the equations
      quantities: [error_ustar_boundary]
  - id: optimal-stress
    section: "6"
    figure: "none"
    statement: The stress converges at order k+1, also at low degree.
    study: convergence2d convergence3d
    families: [quad, tri, hex, tet, prism-crossed, pyramid]
    degrees: [1, 2, 3]
    measure: rate
    quantities: [error_stress]
    expect: {at_least: k+1}
  - id: voigt-fewer-unknowns
    section: "6"
    figure: "none"
    statement: A cell has fewer unknowns than with a full, unsymmetric tensor.
    study: convergence2d convergence3d
    families: [quad, tri, hex, tet, prism-crossed, pyramid]
    degrees: [1, 2, 3]
    measure: full_tensor_unknowns
    quantities: [local_unknowns]
    expect: {above: 1}

  # Questions of ours, which the paper does not ask.
  - id: voigt-beats-tensor-form
    kind: finding
    section: "3.4"
    figure: "none"
    statement: Voigt notation itself raises the order of the stress above that of HDG with a symmetric tensor.
    study: tensor_form
    families: [tri, tri-diagonal]
    degrees: [1, 2]
    other_method: tensor-form
    measure: rate_gain
    quantities: [error_L, error_stress]
    expect: {above: 0}
  - id: optimal-refined
    kind: finding
    section: "6"
    figure: "none"
    statement: "Order k+1 of u and L is the asymptotic one: it lasts under further refinement."
    study: refinement
    families: [quad, tri, tri-diagonal]
    degrees: [1, 2]
    measure: rate_trend
    quantities: [error_u, error_L]
    expect: {at_least: k+1}
  - id: superconvergence-refined
    kind: finding
    section: "6"
    figure: "none"
    statement: "Order k+2 of option 3 is the asymptotic one: it lasts under further refinement."
    study: refinement
    families: [quad, tri, tri-diagonal]
    degrees: [1, 2]
    measure: rate_trend
    quantities: [error_ustar_trace]
    expect: {at_least: k+2}
    reread:
      text: with the mean of u* taken from the trace too
      quantities: [error_ustar_boundary]

# What we have not tested.
untestable:
  - section: "5.4"
    statement: The earlier HDG method of Soon et al. loses order near ν = ½, where this one does not.
    reason: we have run neither their code nor their stabilisation
  - section: "6"
    statement: The method is more efficient than other HDG methods.
    reason: we have timed no other HDG program, and only count unknowns
