geometry: chilled-bore.geo
materials:
  all: {young: 210000.0, poisson: 0.3, expansion: 1.2e-05}
boundaries:
  sx: {symmetry: true}
  sy: {symmetry: true}
  bore: {pressure: 50}
temperature: -100*exp(-(hypot(x,y)-20)/0.05)
