"""From a problem to its solution: `driver` runs the `stages`, once or in rounds of `adaptivity`."""
