// The appendix. Every result comes from data.json, which the pipeline makes from its tables.
#let data = json("data.json")

#set document(title: "A super-convergent HDG method for linear elasticity: which claims hold")
#set page(paper: "a4", margin: (x: 2cm, y: 2.1cm), numbering: "1")
#set text(size: 10pt, lang: "en", region: "GB")
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.4em, below: 0.8em)
#show figure.caption: set text(size: 9pt)
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption.where(kind: table): set block(sticky: true)

#let shades = (
  "reproduced": rgb("#d3e8f5"),
  "partly": rgb("#fbeebc"),
  "not reproduced": rgb("#f3bf9c"),
  "not tested": luma(230),
)

#let data-table(name, size: 8pt, gap: 2.6pt) = if name in data.tables {
  let t = data.tables.at(name)
  let kinds = t.align.clusters()
  let body = table(
    columns: kinds.map(kind => if kind == "p" { 1fr } else { auto }),
    align: kinds.map(kind => if kind == "r" { right } else { left }),
    stroke: none,
    inset: (x: 3.5pt, y: gap),
    table.header(table.hline(), ..t.header.map(strong), table.hline(stroke: 0.4pt)),
    ..t.rows.flatten().map(cell => table.cell(fill: shades.at(cell, default: none), breakable: false, cell)),
    table.hline(),
  )
  let short = t.rows.len() <= 35 and "p" not in kinds
  block(width: 100%, breakable: not short, figure(caption: t.caption, kind: table, {
    set text(size: size)
    set par(justify: false, leading: 0.45em)
    body
  }))
}

#let data-tables(prefix, except: (), ..options) = for name in data.tables.keys() {
  if name.starts-with(prefix) and name not in except { data-table(name, ..options) }
}

// A config with many panels gives a tall picture, which must still fit on its page.
#let picture(name) = figure(caption: data.captions.at(name), context {
  let wide = image(name + ".pdf", width: 16cm)
  if measure(wide).height <= 23cm { wide } else { image(name + ".pdf", height: 23cm) }
})

#align(center)[
  #text(size: 16pt)[A super-convergent HDG method for linear elasticity: \ which claims hold]

  A reproduction of R. Sevilla, M. Giacomini, A. Karkoulias and A. Huerta, _A super-convergent
  hybridisable discontinuous Galerkin method for linear elasticity_ (2018)
]

= Verdicts

We restated the numerical claims of the paper's sections 5 and 6 as
#data.tally.values().sum() checks, and ran #data.solves solves. The outcome:
#data.tally.pairs().filter(pair => pair.last() > 0).map(((verdict, count)) => box(
  fill: shades.at(verdict), outset: (y: 2pt), inset: (x: 2pt), [*#count #verdict*],
)).join(", ").

#if data.failed.len() > 0 [
  These claims are not reproduced:
  #enum(..data.failed.map(claim => enum.item(claim.number, claim.statement)))
]

*Criteria.* A claim is measured for each family, degree and quantity that it covers, on the finest
meshes of its study. #let c = data.criteria
A rate within #c.rate.reproduced of the claim is _reproduced_, and within #c.rate.partly _partly_.
For a ratio the limits are factors of #c.ratio.reproduced and #c.ratio.partly, and for a best $tau$
factors of #c.tau.reproduced and #c.tau.partly. Beating a one-sided claim is no miss. "More accurate" has to
win by a factor of #c.gain, and a tie within that factor counts as _partly_. Errors at round-off
level give no rate. A whole claim is _reproduced_ if all its cases are, _not reproduced_ if half
of them or more are not, and otherwise _partly_.

The paper states neither its $tau$ for the convergence studies nor how it cuts its 3D meshes, so
a verdict holds for the choices of @set-up. The symbols $u^*_1$, $u^*_2$ and $u^*_3$ stand for the
three post-processes.

#data-table("verdicts")
#data-table("shortfalls")

== Not tested

#if data.gaps.len() == 0 [This config covers every case of the claims above.] else [
  This config leaves gaps, or has only round-off in them:
  #list(..data.gaps)
]
No run can test these:
#list(..data.untestable.map(claim => [§#claim.section: #claim.statement (Reason: #claim.reason.)]))

= Set-up <set-up>

The unknowns are the displacement $u$ and the scaled strain $L = -D^(1 slash 2) nabla_S u$ in each cell,
and the trace $hat(u)$ on each face, all of degree $k$. The stabilisation $tau$ ties $u$ to $hat(u)$. A local
Neumann problem then gives $u^*$ of degree $k + 1$, up to a rigid motion. Its mean is that of $u$.
Its rotation matches the moment of $u$ (option 1, `moment`), the mean curl of $u$ (option 2,
`curl`), or the circulation of $hat(u)$ (option 3, `trace`).

All problems are posed on the unit square or cube, with a known displacement from which the
loads are derived symbolically. The smooth ones have tractions on the plane $x_d = 0$ and
displacements elsewhere; the locking ones have displacements everywhere. Errors are absolute $L_2$
norms, and $h = 1 slash n$.

#data-table("studies", size: 7.5pt)

== Choices that the paper leaves open

/ Spaces: $P_k$ on triangles and tetrahedra, $Q_k$ on quadrilaterals and hexahedra, their product
  on prisms, and the rational space on pyramids. The paper's text speaks of complete polynomials,
  but its appendix describes nodal isoparametric elements, which span these.
/ Model: Plane strain in 2D, without which nothing would lock.
/ Stabilisation: Unless a study varies it, $tau = 3 E$, the value that the paper recommends at $E = 1$.
/ Meshes: Mesh $m$ has $n = 2^m$ squares or cubes along a side. `tri` cuts a square in four
  through its centre and `tri-diagonal` in two; `prism` extrudes the latter. `tet` cuts a cube in
  24 and `pyramid` in 6, and these two have $n = 2^(m - 1)$.

== Misprints

+ The locking solution is printed with $u_2 = -u_1$. That field is not divergence-free, so its load
  grows with $lambda$. We take $u_2 (x_1, x_2) = -u_1 (x_2, x_1)$, and show both in @explanations.
+ The matrix $T$ has the wrong sign: option 3 needs $integral "curl" u^* = integral.cont n times hat(u)$.
+ The paper's appendix writes $A_(u u)$ with the face basis, where the cell's basis on the faces is
  meant. Its condensed matrix is negative definite; we solve with the opposite sign.

#pagebreak(weak: true)
= The paper's figures

The numbers are the paper's.

#for name in data.captions.keys().filter(name => name.starts-with("fig")) { picture(name) }

= Two studies that explain the shortfalls <explanations>

A rate from a few coarse meshes need not be the asymptotic one, so the first study refines further.
Where a curve falls towards the lower line, $u^*$ has lost its extra order.

#picture("further_refinement")
#data-table("rates-refinement")

The second study compares the two readings of the locking solution. Errors that follow $lambda$
come from a load that follows $lambda$, and say nothing about locking.

#picture("further_printed_solution")

#pagebreak(weak: true)
= A second method: `hdg-plus`

The variant of Qiu, Shen and Shi, which the paper cites, takes $u$ one degree higher than $L$ and $hat(u)$,
all as complete polynomials. Its stabilisation is $(tau ell slash h_e)(Pi u - hat(u))$, where $Pi$ projects on the
trace space, $h_e$ is the cell's diameter and $ell$ the size of the body. The global system is no
larger, and $u$ itself is meant to reach order $k + 2$. So its $u$ is the one to set against the paper's $u^*_3$.
Continuous linear elements show the locking that both should avoid.

#picture("further_methods_2d")
#picture("further_methods_3d")
#data-table("rates-methods")

= Rates

#data-tables("rates-", except: ("rates-refinement", "rates-methods"))

= Errors

#data-tables("errors-", size: 7pt, gap: 1.7pt)

= Provenance

#terms(..data.provenance.map(((key, value)) => terms.item(key, value)))
