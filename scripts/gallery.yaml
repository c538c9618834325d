# The gallery's words. A case may choose its `colours`, and arguments of the `plot` and the `axes`.
# A study chooses `rows` of its tables, and has the `order` k+1 unless it says otherwise.
cases:
  bracket:
    title: Bracket
    says: Steel, fixed at its back and pulled down along the axis of a hole. [NGSolve](performance.md#a-real-part).
    plot: {view: [-50, 25]}
  lug:
    title: Lug
    says: A pin pulls on half its bore. [scikit-fem](../benchmarks/lug_reference.py).
  bolted:
    title: Bolted bracket
    says: It has three load cases, and the worst is shown. Statics.
    plot: {view: [40, 25]}
  nafems_le1: {title: NAFEMS LE1, says: An elliptic membrane is pulled outwards. Published.}
  nafems_le10: {title: NAFEMS LE10, says: A thick plate under pressure rests on a line. Published.}
  nafems_le11:
    title: NAFEMS LE11
    says: A shell is heated between two walls. Converged continuous elements; published as −105.
  cook_plane_stress:
    title: Cook's membrane
    says: A tapered panel is sheared. [NGSolve](../benchmarks/cook_reference.py).
  cook_incompressible:
    title: Cook's membrane, ν = 0.4999
    says: Low-order elements lock here. [NGSolve](../benchmarks/cook_reference.py).
    colours: displacement
  kirsch: {title: Kirsch's plate, says: A hole triples the tension. Exact.}
  lekhnitskii:
    title: Lekhnitskii's plate
    says: The same, in an orthotropic material. Exact.
    axes: {xlim: [0, 4], ylim: [0, 4]}
  lame: {title: Lamé's pipe, says: It is nearly incompressible and under pressure. Exact.}
  ring: {title: Ring, says: A pipe needs few curved cells at degree 7. Exact.}
  heated_tube: {title: Heated tube, says: A free body is hotter inside. Exact.}
  bimetal:
    title: Bimetal strip
    says: Brass under invar curls when warmed. Timoshenko's formula.
    colours: displacement
    plot: {deformed: 5}
  lever: {title: Lever, says: It turns on a smooth pin. Statics., plot: {view: [-70, 55]}}
  two_layers:
    title: Two layers
    says: A soft one and one a million times stiffer are pulled. Exact.
    colours: displacement
    plot: {view: [-50, 25]}
studies:
  wave: {title: Wave, says: "A smooth formula, here on triangles.", rows: family == 'tri'}
  heated: {title: Heated square, says: Thermal strain at ν = 0.49999., rows: poisson > 0.4}
  l_shape:
    title: L-shape
    says: A singular corner limits every degree. The order nears that limit from below.
    rows: method == 'voigt'
    order: 0.544
sweeps:
  fillet: {title: Fillet, says: A larger radius lowers the peak at a step.}
