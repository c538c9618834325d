# Two questions for a follow-up paper, on the problem and mesh that lock ordinary elements.
# docs/comparing.md has the answers.
postprocesses: [trace]
studies:
  stabilisations:  # which keeps the orders at k = 1?
    - &linear
      problem: incompressible
      poisson: [0.3, 0.49999]
      families: [tri-diagonal]
      levels: [2, 3, 4, 5, 6, 7]
      degrees: [1]
      tau:
        - 3*E
        - 10*E
        - 30*E
        - 3*E/sqrt(h)
        - 3*E/h
        - {normal: 3*E/h, tangential: 3*E}
        - {normal: 3*E, tangential: 3*E/h}
        - christoffel
    - {<<: *linear, methods: [hdg-plus], tau: [3*E]}
  cost:  # what does an error cost, against continuous elements?
    problem: incompressible
    poisson: [0.3, 0.49999]
    families: [distorted-tri-diagonal]  # on a uniform mesh, our solver shares work between cells
    levels: [2, 3, 4, 5, 6]
    degrees: [1, 2, 4]
    methods: [voigt, hdg-plus, continuous]
    axis: [unknowns, seconds]
