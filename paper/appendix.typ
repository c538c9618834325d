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
// Our figures are lettered, so that the paper's keep their numbers.
#show figure.where(kind: image): set figure(numbering: "A")
#show link: set text(fill: rgb("#00508a"))

#let shades = (
  "reproduced": rgb("#d3e8f5"),
  "mostly": rgb("#e9f3e4"),
  "partly": rgb("#fbeebc"),
  "not reproduced": rgb("#f3bf9c"),
  "holds": rgb("#d3e8f5"),
  "depends": rgb("#fbeebc"),
  "fails": rgb("#f3bf9c"),
  "not tested": luma(230),
)

#let shaded(word, body) = box(fill: shades.at(word), outset: (y: 2pt), inset: (x: 2pt), strong(body))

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
  let short = t.rows.len() <= 16
  block(width: 100%, breakable: not short, figure(caption: t.caption, kind: table, {
    set text(size: size)
    set par(justify: false, leading: 0.45em)
    body
  }))
}

// Page one's table: the first answer, and then the second, in counts shaded by their standing.
#let main-table = if "main-claims" in data.tables {
  let t = data.tables.main-claims
  let further = t.header.len() - 4
  let cells = t.rows.zip(data.main_standings).map(((row, words)) => (
    row.first(),
    ..row.slice(1, 4).map(cell => table.cell(fill: shades.at(row.at(1)), cell)),
    [],
    ..row.slice(4).zip(words).map(((cell, word)) => table.cell(fill: if cell != "–" { shades.at(word) }, cell)),
  ))
  let titles = t.header.map(title => strong(title.replace(" meshes", "\nmeshes")))
  figure(caption: [#t.caption @finer lists the meshes.], kind: table, {
    set text(size: 8pt)
    set par(justify: false, leading: 0.45em)
    table(
      columns: (1fr, auto, auto, auto, 3pt) + (auto,) * further,
      align: (x, _) => horizon + if x < 2 { left } else { center },
      stroke: none,
      inset: (x: 3pt, y: 3pt),
      table.hline(),
      [], table.cell(colspan: 3, align: center)[*1. Do we get it?*], [],
      table.cell(colspan: further)[*2. Cases that are reproduced with*],
      table.hline(start: 1, end: 4, stroke: 0.4pt), table.hline(start: 5, stroke: 0.4pt),
      ..titles.slice(0, 4), [], ..titles.slice(4),
      table.hline(stroke: 0.4pt),
      ..cells.flatten(),
      table.hline(),
    )
  })
}

// A config with many panels gives a tall picture, which must still fit on its page.
#let picture(name, placement: none, width: 16cm, height: 23cm) = [#figure(
  caption: data.captions.at(name),
  placement: placement,
  context {
    let wide = image(name + ".pdf", width: width)
    // Shrinking may go only so far.
    let least = calc.min(0.8 * measure(wide).height, 23cm)
    if measure(wide).height <= height { wide } else { image(name + ".pdf", height: calc.max(height, least)) }
  },
)#label(name)]

#align(center)[
  #text(size: 15pt)[A super-convergent HDG method for linear elasticity: which claims hold]

  #text(size: 9pt)[A reproduction of R. Sevilla, M. Giacomini, A. Karkoulias and A. Huerta, _A super-convergent
  hybridisable discontinuous Galerkin method for linear elasticity_ (2018)]
]

#let remedies = data.remedies
#[
  #set text(size: 9.5pt)
  #set par(leading: 0.55em, spacing: 0.8em)
  #show " = ": [~=~]
  #data.introduction

  #for (question, opening, points) in data.answers [
    *#question* #opening
    #list(spacing: 0.55em, ..points)
  ]
]

#main-table
#picture("further_summary")
#pagebreak(weak: true)

= Set-up <set-up>

The unknowns are the displacement $u$ and the scaled stress $L = -D^(-1 slash 2) sigma$ in each cell,
and the trace $hat(u)$ on each face, all of degree $k$. The stabilisation $tau$ ties $u$ to $hat(u)$. A local
Neumann problem then gives $u^*$ of degree $k + 1$, up to a rigid motion. Its mean is that of $u$.
Its rotation matches the moment of $u$ (option 1, `moment`), the mean curl of $u$ (option 2,
`curl`), or the circulation of $hat(u)$ (option 3, `trace`). The tables write these as $u^*_1$, $u^*_2$ and $u^*_3$.

All problems are posed on the unit square or cube, with a known displacement from which the
loads are derived symbolically. The smooth ones have tractions on the plane $x_d = 0$ and
displacements elsewhere; the locking ones have displacements everywhere. Errors are absolute $L_2$
norms, and $h = 1 slash n$.

#data-table("studies", size: 7.5pt)

The paper states neither the $tau$ nor the mesh levels of its convergence studies, and leaves more open:

/ Spaces: $P_k$ on triangles and tetrahedra, $Q_k$ on quadrilaterals and hexahedra, their product
  on prisms, and the rational space on pyramids. The paper's text speaks of complete polynomials,
  but its appendix describes nodal isoparametric elements, which span these. _Complete spaces_,
  $P_k$ on every cell and face, are the other reading.
/ Model: Plane strain in 2D, without which nothing would lock.
/ Stabilisation: By default $tau = 3 E slash ell$, with $ell = 1$ the size of the body. The paper recommends 3 from
  problems with $E = 1$, and $tau$ has the unit of $E slash ell$. Its locking problem has $E = 3$, so there we take 9,
  and try 3 among the other choices.
/ Meshes: The levels are ours. Mesh $m$ has $n = 2^m$ squares or cubes along a side. `tri` cuts a square in four
  through its centre and `tri-diagonal` in two: that is the _locking mesh_. `tet` cuts a cube in
  24 and `pyramid` in 6, and these two have $n = 2^(m - 1)$. `delaunay-quad` cuts each triangle of a
  random triangulation into three quadrilaterals.
/ Prisms: `prism-crossed` extrudes `tri`, and `prism` extrudes `tri-diagonal`. The crossed ones are
  likelier: the paper's smooth 2D problem has crossed triangles, and it brings in the diagonal mesh only
  for locking. _Diagonal prisms_ are the other reading.

= How the claims are judged <judging>

#let c = data.criteria
*A case* is one family, degree and quantity of a claim, on the last meshes of its study. A rate
within #c.rate.reproduced of the claim is _reproduced_, and within #c.rate.partly _partly_. For a ratio the
limits are factors of #c.ratio.reproduced and #c.ratio.partly. Beating a one-sided claim is no miss.
Errors at round-off level give no rate, and a solve that warned, or that poses another problem
than the paper's, gives no verdict. Four kinds of claim have a rule of their own:

- A _best $tau$_ is judged by its excess, as a ratio: the error at the claimed $tau$ over the least
  error of the sweep.
- A _count_ is right or wrong.
- _More accurate_ has to win by a factor of #c.gain, and a _higher order_ by #c.rate.reproduced. A tie
  is not reproduced.
- An _asymptotic order_ is judged by the trend of the last three rates. Changes that shrink are
  summed as a geometric series, up to the next whole order. No trend goes further than the last change would in two more
  refinements. A trend shows where the rate is heading; it is no measured order.

*A claim's standing* is _reproduced_ if all its cases are, _mostly_ if three quarters of them are,
_not reproduced_ if half or more are not, and otherwise _partly_. It is that of the default choice
of @set-up, and answers the first question.

*The choices* answer the second. They are every combination of #data.choices.join("; "). The level is the
last of a convergence study, and a sweep is the study of the error against $tau$.
#if data.stop_early.len() > 0 [At another $tau$ than the default, #data.stop_early.join("; "), to save time.]
Complete spaces and
diagonal prisms are tried one at a time, with all else at its default#if data.not_completed.len() > 0 [, and the former not in
#data.not_completed.map(raw).join(", ")]. A claim _holds_ if every choice
reproduces all its cases, _depends_ if some choice does, and _fails_ if none does. This is a strict test: one
case in twelve can fail a claim.

= Do we get what the paper reports? <verdicts>

Leaving out the errata of @errata, and the asymptotic orders, which belong to @finer:
#data.tally.pairs().map(((word, count)) => shaded(word)[#count #word]).join(", ").
`results/claims.csv` has every case.

#data-table("verdicts", size: 7.5pt)
#data-table("shortfalls", size: 7.5pt)

== A second reading

Where no choice reproduces a claim, we may have misread it. So we tried one more reading of each, and of any main
claim that is not reproduced by default. We chose these after seeing the results, so they change no standing.
#if data.not_reread.len() > 0 [This run has no second reading of claim #data.not_reread.map(str).join(", ").]

#data-table("rereads", size: 7.5pt)

== Errata <errata>

These are slips of the pen. They say nothing against the method, and count in no tally.

+ The locking solution is printed with $u_2 = -u_1$. That field is not divergence-free, so its load
  grows with $lambda$. We take $u_2 (x_1, x_2) = -u_1 (x_2, x_1)$, and show both in @further_printed_solution: errors that
  follow $lambda$ come from that load, and say nothing about locking.
+ The matrix $T$ has the wrong sign: option 3 needs $integral "curl" u^* = integral.cont n times hat(u)$.
+ The paper's appendix writes $A_(u u)$ with the face basis, where the cell's basis on the faces is
  meant. Its condensed matrix is negative definite; we solve with the opposite sign.
+ Triangles are said to have four times as many inner faces as quadrilaterals. That is the ratio of the cells.

#data-table("errata", size: 7.5pt)
#picture("further_printed_solution", placement: auto)

== Not tested

#if data.gaps.len() == 0 [This config covers every case of the claims above.] else [
  This config leaves gaps, or has only round-off in them:
  #list(..data.gaps)
]
No run can test these:
#list(..data.untestable.map(claim => [§#claim.section: #claim.statement (Reason: #claim.reason.)]))

= How far does it carry?

== Other $tau$ and mesh levels

`results/claims_by_choice.csv` has every case under every choice.

#data-table("dependence", size: 7.5pt)

== Other readings of the spaces and the prisms

#if data.complete != none [
  Complete spaces move no measured order by more than #data.complete.moved, and change the standing of
  #if data.complete.changed.len() == 0 [no main claim.] else [main claim #data.complete.changed.map(str).join(", ").]
] else [This run has not tried complete spaces.]

#data-table("readings", size: 7.5pt)

== Finer and other meshes <finer>

An order that is measured on a few meshes need not be the asymptotic one, so @further_refinement follows the
rates at $k = 1$ as far as we can afford.
#if data.prisms.len() > 0 [
  Following crossed prisms is too costly for this run, and belongs to `make extended`. By its record,
  `config/baselines/extended.csv`, the order of $u^*$ is #data.prisms.join(", ", last: " and "). That does not
  show it to be the asymptotic one: on the triangles that these prisms extrude, it holds for a while and then decays.
]

#data-table("meshes", size: 7.5pt)
#data-table("trends", size: 7.5pt)
#picture("further_refinement", placement: auto)

== The order $k + 1$ of $L$ is not guaranteed

Only $k + 1 slash 2$ is proved for the stress of such methods, and the paper holds that its own always reaches $k + 1$.
@further_suboptimal tries a small $tau$ on the locking mesh, and unstructured quadrilaterals, which the paper did
not use.

#data-table("suboptimal")
#picture("further_suboptimal", placement: auto)

== Thin bodies in bending

The paper's _locking_ is that of a material that keeps its volume. Thin bodies can lock in another way, which it
does not try: they come out too stiff in bending. @further_bending has a strip of triangles and a square plate of
tetrahedra, each clamped all round and one cell thick, with $nu = 0$. The mesh keeps its number of cells as the body
gets thinner. `hdg-plus` is the method of @plus.

#picture("further_bending")

= Does Voigt notation improve anything? <central>

The paper's section 3.4 and its conclusion credit the notation with order $k + 1$ for the stress,
where $k + 1 slash 2$ is proved for earlier HDG with symmetric stresses, and with a lower cost.

== It is the tensor method in another basis

Plain HDG seeks a symmetric tensor $sigma$ and $u$ of degree $k$, with the compliance form
$(A sigma, v)$ and the flux $sigma n - tau (u - hat(u))$. The material is constant in a cell, so
$sigma = -D^(1 slash 2) L$ only changes the basis of the same space, and the two sets of equations have the
same solution. To check that argument we wrote the tensor form for triangles as a separate short
program, `tensor_hdg.py`, which shares no code with the solver.
#if data.tensor_form != none [
  In #data.tensor_form.solves solves their stresses differ by at most #data.tensor_form.gap of
  the largest stress. Round-off grows with $lambda slash mu$.
]

#data-table("tensor-form")

Agreement proves that, with the same spaces and the same $tau$, the notation changes no error and
no rate. It does not prove that the paper's method equals what the earlier authors ran: we have
run neither their code nor their stabilisation. Nor does it contradict the paper's measured rates,
since a proved order is only a lower bound.

== Cost

A Voigt vector has fewer components than a full tensor, so it saves local unknowns against methods
that impose the symmetry weakly or not at all. It saves none against a symmetric tensor, and the
global system has the same size in all three.

#data-table("unknowns")

= Two remedies <remedies>

== The post-process `boundary`

Option 3 takes the rotation of $u^*$ from the trace, but its translation from $u$. `boundary` takes
both from the trace: $integral.cont u^* = integral.cont hat(u)$ over the cell's boundary. It costs the same,
and the tables call it $u^*_4$.
#if "boundary" in remedies [
  #let r = remedies.boundary
  At $k = 1$ its order is #r.locking on the locking mesh, against #r.locking_trace. It is no general cure:
  on `tri` it has #r.tri, and on `quad` #r.quad against #r.quad_trace.
]
@further_boundary follows both. Option 3 stays the default, and the paper's figures use only its
three options.

#picture("further_boundary")
#data-table("boundary")

== The method `hdg-plus` <plus>

The variant of Qiu, Shen and Shi#footnote[W. Qiu, J. Shen and K. Shi, _An HDG method for linear elasticity
with strong symmetric stresses_, Math. Comp. 87(309), 69–93,
#link("https://doi.org/10.1090/mcom/3249")[doi:10.1090/mcom/3249].], which the paper cites, takes $u$ one degree higher than $L$ and $hat(u)$,
as complete polynomials. Its stabilisation is $(tau ell slash h_e)(Pi u - hat(u))$, where $Pi$ projects on the
trace space, $h_e$ is the cell's diameter and $ell$ the size of the body. The global system is no
larger, and $u$ itself is meant to reach order $k + 2$. So its $u$ is the one to set against the paper's $u^*_3$.
@further_methods_2d and @further_methods_3d do so; continuous linear elements show the locking that
both should avoid.

#picture("further_methods_2d")
#picture("further_methods_3d", placement: auto)

#if data.adaptivity != none [
  #let a = data.adaptivity
  = Degree adaptivity

  The paper's reason for $u^*$ is to choose the degree cell by cell. The solver raises the degrees
  until, on every cell, the root mean square of $u^* - u$ is below a tolerance times that of $u$ on the
  body. Errors in this section are measured likewise, on the worst cell. The problem is
  #raw(a.problem), on #raw(a.family) with $n = #a.n$ (@further_adaptivity).

  At the tightest tolerance, the highest degree used everywhere needs #a.fewer_unknowns times the
  unknowns. The whole loop takes #a.time times as long as that one solve, which needs the degree to be
  known, and in which the equal cells of this mesh share their matrices.

  #if a.curl != none [
    The paper's section 5.2.1 suggests that option 2 cannot give an accurate estimate on triangles,
    and so cannot drive adaptivity. With it, the true error meets the tolerance in #a.curl.met of
    #a.curl.runs runs. Its estimate is #a.curl.effectivity times the true error, and it ends with
    #a.curl.unknowns times the unknowns of option 3.
    #if a.curl.met == a.curl.runs [
      So on this problem the remark does not hold: an estimate needs only a $u^*$ that is a few times
      better than $u$, not one of higher order.
    ]
    Its $u^*$ has #a.curl.error_of_ustar times the error of option 3's.
  ]

  #picture("further_adaptivity")
  #data-table("adaptivity", size: 7.5pt)
]

= Data and provenance

The errors and rates of the #data.solves solves of @set-up are in `results/errors.csv` and `results/rates.csv`, and
as LaTeX tables in `paper/tables/`. The #data.further_solves further solves for the other choices are in
`results/evidence/`.

#terms(..data.provenance.map(((key, value)) => terms.item(key, value)))

#place.flush()
#pagebreak(weak: true)
= The paper's figures

They keep the paper's numbering.

#counter(figure.where(kind: image)).update(0)
#show figure.where(kind: image): set figure(numbering: "1")
#for name in data.captions.keys().filter(name => name.starts-with("fig")) {
  picture(name, width: 14cm, height: 10.6cm)
}
