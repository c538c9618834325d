geometry: cantilever.geo
plane: stress
thickness: 10
materials: {all: {young: 210e3, poisson: 0.3}}
groups: {wall: {faces: "x < 1e-6"}, tip: {faces: "x > 199.999"}}
boundaries: {wall: {displacement: [0,0]}, tip: {force: [0,-1200]}}
