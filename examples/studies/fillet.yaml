# How the peak stress at a step falls with the radius of its fillet.
sweeps:
  fillet: {case: step.yaml, parameters: {radius: [0.5, 1, 2]}, accuracy: [0.01]}
