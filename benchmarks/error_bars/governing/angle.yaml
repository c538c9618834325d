geometry: angle.geo
plane: stress
thickness: 5
materials: {all: {young: 210e3, poisson: 0.3}}
groups: {wall: {faces: "y > 79.999"}, end: {faces: "x > 89.999"}}
boundaries: {wall: {displacement: [0, 0]}, end: {force: [0, -500]}}
