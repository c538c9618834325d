# hdg-study run heated.yaml: thermal strain keeps the orders as ν nears ½.
# In plane strain div u = 3 α T here, so the stress stays bounded.
problems:
  heated:
    displacement: ["sin(2*x) * exp(y)", "x^2 * y"]
    temperature: "2 * cos(2*x) * exp(y) + x^2"
    expansion: 0.3333333333333333
    traction_on: [ymin]
studies:
  heated: {problem: heated, families: [tri], levels: [1, 2, 3, 4], degrees: [2, 3], poisson: [0.3, 0.49999]}
