geometry: cross_hole.geo
materials: {all: {young: 210e3, poisson: 0.3}}
groups: {ends: {faces: "abs(z) > 24.999"}}
boundaries: {ends: {pressure: -100}}
free: true
