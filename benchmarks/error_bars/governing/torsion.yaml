geometry: torsion.geo
accuracy: 0.05
materials: {all: {young: 200e3, poisson: 0.3}}
groups: {a: {faces: "z < 1e-3"}, b: {faces: "z > 59.999"}}
boundaries: {a: {displacement: [0,0,0]}, b: {moment: [0,0,200000]}}
