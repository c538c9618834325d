postprocesses: [trace, boundary]
problems:
  wood:
    displacement: ["sin(2*x) * exp(y)", "x^2 * y"]
    stiffness: [[9, 2, 0], [2, 3, 0], [0, 0, 1.2]]
    plane: stress
    traction_on: [ymin]
studies:
  wood: {problem: wood, families: [tri], levels: [1, 2], degrees: [1, 2], relative_tau: [3], tau: null}
