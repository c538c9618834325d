geometry: ../error_bars/shoulder.geo
parameters: {angle: 360}
materials: {all: {young: 210e3, poisson: 0.3}}
groups: {wall: {faces: "z < 1e-6"}, end: {faces: "z > 44.999"}}
boundaries: {wall: {displacement: [0, 0, 0]}, end: {pressure: -100}}
