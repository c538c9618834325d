// The article. Every result comes from data.json, which the pipeline makes from its tables.
#let data = json("data.json")

#let title = "A super-convergent HDG method for linear elasticity: a replication"
#set document(title: title, author: data.authors)
#set page(paper: "a4", margin: (x: 2cm, y: 2.1cm), numbering: "1")
#set text(size: 10pt, lang: "en", region: "GB")
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.4em, below: 0.8em)
#show figure.caption: set text(size: 9pt)
#show figure: set block(spacing: 1.6em)
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption.where(kind: table): set block(sticky: true)
// Figures are lettered, but those that follow a caption of the paper have its number.
#show figure.where(kind: image): set figure(numbering: "A")
#show " = ": [~=~]
#show link: set text(fill: rgb("#00508a"))

#let shades = (
  "reproduced": rgb("#d3e8f5"),
  "mostly": rgb("#e9f3e4"),
  "undetermined": rgb("#e6def2"),
  "partly": rgb("#fbeebc"),
  "not reproduced": rgb("#f3bf9c"),
  "not tested": luma(230),
)

#let shaded(word, body) = box(fill: shades.at(word), outset: (y: 2pt), inset: (x: 2pt), strong(body))

#let data-table(name, size: 7.5pt, gap: 2.4pt) = if name in data.tables {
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
  let short = t.rows.len() <= 22
  block(width: 100%, breakable: not short, figure(caption: t.caption, kind: table, {
    set text(size: size)
    set par(justify: false, leading: 0.45em)
    body
  }))
}

#let count-shade(cell) = if "/" in cell {
  let (got, all) = cell.split("/").map(int)
  if got == all { shades.reproduced } else if 4 * got >= 3 * all { shades.mostly } else { shades.partly }
}

// Page one's table: the first answer, and then the second.
#let main-table = if "main-claims" in data.tables {
  let t = data.tables.main-claims
  let further = t.header.len() - 4
  let cells = t.rows.map(row => (
    row.first(),
    ..row.slice(1, 4).map(cell => table.cell(fill: shades.at(row.at(1)), cell)),
    [],
    ..row.slice(4).map(cell => table.cell(fill: count-shade(cell), cell)),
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
      [], table.cell(colspan: 3, align: center)[*1. At our default settings*], [],
      table.cell(colspan: further)[*2. Cases that we get with*],
      table.hline(start: 1, end: 4, stroke: 0.4pt), table.hline(start: 5, stroke: 0.4pt),
      ..titles.slice(0, 4), [], ..titles.slice(4),
      table.hline(stroke: 0.4pt),
      ..cells.flatten(),
      table.hline(),
    )
  })
}

// A config with many panels gives a tall picture, which must still fit on its page.
#let picture(name, placement: auto, width: 15cm, height: 20cm) = {
  let number = if name.starts-with("fig") { str(int(name.slice(3, 5))) }
  let as-in-paper = if number != none { (kind: "paper", supplement: [Figure], numbering: _ => number) } else { (kind: image) }
  [#figure(caption: data.captions.at(name), placement: placement, ..as-in-paper, context {
    let wide = image(name + ".pdf", width: width)
    if measure(wide).height <= height { wide } else { image(name + ".pdf", height: height) }
  })#label(name)]
}

// The paper, and those of its own references that we need.
#let references = (
  paper: [R. Sevilla, M. Giacomini, A. Karkoulias and A. Huerta. A super-convergent hybridisable discontinuous Galerkin
    method for linear elasticity. 2018. #link("https://arxiv.org/abs/1802.02123")[arXiv:1802.02123].],
  hdg: [B. Cockburn, J. Gopalakrishnan and R. Lazarov. Unified hybridization of discontinuous Galerkin, mixed, and
    continuous Galerkin methods for second order elliptic problems. _SIAM J. Numer. Anal._ 47(2), 1319–1365, 2009.],
  soon: [S.-C. Soon, B. Cockburn and H. K. Stolarski. A hybridizable discontinuous Galerkin method for linear elasticity.
    _Int. J. Numer. Methods Eng._ 80(8), 1058–1092, 2009.],
  fu: [G. Fu, B. Cockburn and H. Stolarski. Analysis of an HDG method for linear elasticity. _Int. J. Numer. Methods
    Eng._ 102(3–4), 551–575, 2015.],
  qiu: [W. Qiu, J. Shen and K. Shi. An HDG method for linear elasticity with strong symmetric stresses. _Math. Comp._
    87(309), 69–93, 2018.],
  decompositions: [B. Cockburn and G. Fu. Devising superconvergent HDG methods with symmetric approximate stresses for linear
    elasticity by _M_-decompositions. _IMA J. Numer. Anal._ 38(2), 566–604, 2018.],
  stenberg: [R. Stenberg. A family of mixed finite elements for the elasticity problem. _Numer. Math._ 53, 513–538, 1988.],
)
#let source(key) = link(<references>)[\[#(references.keys().position(own => own == key) + 1)\]]

#let origin = data.provenance
#align(center)[
  #text(size: 15pt, title)
  #set text(size: 9pt)
  #if data.authors.len() > 0 [\ #text(size: 10pt, data.authors.join(", ", last: " and "))]
  #let notes = (data.repository, if origin.commit != none [Commit #origin.commit, of #origin.date]).filter(note => note != none)
  #if notes.len() > 0 [\ #notes.join([ · ])]
]

#let remedies = data.remedies
#[
  #set text(size: 9.5pt)
  #set par(leading: 0.55em, spacing: 0.9em)
  #data.introduction

  #for (heading, opening, points) in data.page_one [
    *#heading* #opening
    #if points.len() > 0 { list(spacing: 0.55em, ..points) }
    #parbreak()
  ]
  *If you have the paper's pictures*, three things settle our guesses: how its cells are cut (Figures 1, 4 and 15), its finest
  meshes (Figures 3, 6 and 17), and its τ near ν = ½ (Figure 18). @look-up says which keys of our config to set from them.
]

#main-table
#pagebreak(weak: true)

= The method <method>

An elastic body $Omega$ in $d = 2$ or 3 dimensions carries a load $f$. Its displacement $u$ is $u_D$ on one part of
the boundary, and its traction is $g$ on the rest. The paper #source("paper") uses _Voigt notation_: a symmetric tensor is
the vector of its distinct entries, three in 2D and six in 3D. The strain is then $nabla_S u$ and the stress
$sigma = D nabla_S u$. The matrix $D$ is Hooke's law, for Young's modulus $E$ and Poisson's ratio $nu$. The traction on a face is
$N^T sigma$, where $N$ holds the components of the normal as $nabla_S$ holds the derivatives. With the scaled stress
$L = -D^(-1 slash 2) sigma$, the problem is of first order:
$ L + D^(1 slash 2) nabla_S u = 0, quad quad nabla_S^T D^(1 slash 2) L = f. $

*HDG* #source("hdg") seeks $u$ and $L$ in each cell $K$, and a _trace_ $hat(u)$ on each face, all as polynomials of degree
$k$. Where the displacement is given, $hat(u) = u_D$. Write $(dot, dot)$ for the integral over $K$ and $chevron.l dot, dot chevron.r$
for that over its faces. Given $hat(u)$, each cell solves its own _local problem_: for all polynomials $v$ and $w$,
$
  -(v, L) + (nabla_S^T D^(1 slash 2) v, u) & = chevron.l N^T D^(1 slash 2) v, hat(u) chevron.r, \
  (w, nabla_S^T D^(1 slash 2) L) + chevron.l w, tau u chevron.r & = (w, f) + chevron.l w, tau hat(u) chevron.r.
$
The _stabilisation_ $tau > 0$ ties $u$ to $hat(u)$. The _global problem_ asks that the tractions of neighbouring cells
balance, and equal $g$ where that is given. For all polynomials $hat(w)$ on the faces where $hat(u)$ is unknown,
$ sum_K chevron.l hat(w), N^T D^(1 slash 2) L + tau (u - hat(u)) chevron.r = -integral hat(w) dot g. $
Eliminating $u$ and $L$ cell by cell leaves one sparse, symmetric system for $hat(u)$.

*The post-process* finds $u^*$ of degree $k + 1$ in each cell, whose strain fits $L$. For all $w$ of that degree,
$ (nabla_S w, D^(1 slash 2) nabla_S u^*) = -(nabla_S w, L). $
This leaves a rigid motion free. The translation is fixed by $integral_K u^* = integral_K u$. For the rotation the paper
compares three options, with $x_K$ the centroid of the cell and $bold(n)$ its normal:

#align(center, table(
  columns: 4, stroke: none, align: left + horizon, inset: (x: 6pt, y: 4pt),
  [option 1], [`moment`], $integral_K (x - x_K) times u^* = integral_K (x - x_K) times u$, [the earlier one #source("soon"), after #source("stenberg")],
  [option 2], [`curl`], $integral_K "curl" u^* = integral_K "curl" u$, [],
  [option 3], [`trace`], $integral_K "curl" u^* = integral.cont_(partial K) bold(n) times hat(u)$, [the paper's proposal],
))

Our tables write these as $u^*_1$, $u^*_2$ and $u^*_3$. Without a number, $u^*$ is option 3.

*What is at stake.* For HDG with symmetric stresses #source("soon"), order $k + 1$ is proved for $u$, but only
$k + 1 slash 2$ for the stress #source("fu"), and then $u^*$ need not gain a whole order. The known remedies change the
spaces #source("qiu") #source("decompositions"). The paper keeps equal degrees, and reports from experiments that $u$ and $L$ have order $k + 1$ and
$u^*$ has $k + 2$, even at $k = 1$.

*Our program* is new, and written in Python from the paper's text. One code serves all six cell types, with the bases and
quadrature of Basix. Its tests hold it within 0.1 % of the errors of a separate implementation, and within 1 % on the coarsest meshes.

= The problems <problems>

All are posed on the unit square or cube, with a known displacement from which the loads are derived symbolically.
Errors are absolute $L_2$ norms. The two _smooth problems_ have $E = 1$ and $nu = 0.25$, tractions on the side $x_d = 0$, and
displacements elsewhere:
$
  u = 1 / 100 vec(x_2 sin pi x_1, x_1^3 + cos pi x_2), quad quad
  u = 1 / 100 vec(
    x_1 sin 2 pi x_2 + x_2 cos 2 pi x_3, x_2 sin 2 pi x_3 + x_3 cos 2 pi x_1, x_3 sin 2 pi x_1 + x_1 cos 2 pi x_2
  ).
$
The _locking problem_ has $E = 3$ and $nu$ from 0.49 to 0.49999. Its displacement keeps volume, and vanishes on the boundary,
where we prescribe it. We have corrected its second component (@errata):
$ u = vec(phi(x_1, x_2), -phi(x_2, x_1)), quad quad phi(a, b) = -a^2 (a - 1)^2 b (b - 1)(2 b - 1). $

= Obstacles, and our default settings <set-up>

*Our copy of the paper has no pictures.* The published one shows its meshes, in its Figures 1, 4 and 15, and its curves. We have seen
neither, and can match only its words. A numbered figure here follows the paper's caption of that number; the
lettered ones go beyond the paper. The text leaves these things open:

/ Cuts: `tri` cuts a square in four through its centre, and `tet` a cube in 24, as the authors' later program HDGlab does.
  `tri-diagonal`, the _locking mesh_, cuts a square in two. `pyramid` cuts a cube in six. `prism-crossed` extrudes `tri`, and
  `prism` extrudes `tri-diagonal`. We take the crossed prisms, since the paper brings in the diagonal mesh only for locking.
  _Diagonal prisms_ are the other reading. @fig01_meshes_2d, @fig04_meshes_3d and @fig15_meshes_locking show our meshes.
/ Sizes: Mesh $m$ has $n = 2^m$ squares or cubes along a side, or half as many for `tet` and `pyramid`; $h = 1 slash n$. The text
  prints one measured order: 2.4, for option 1 on linear triangles. That order falls as the mesh is refined, so for a given $tau$ it tells
  on which mesh the smooth 2D study ends. Our default ends there, and so that one claim is no independent test. Nothing tells as much
  for the other studies, of which the text mentions a fourth mesh.
/ Stabilisation: The text gives no $tau$ for its convergence studies. Its section 5.3 finds 3 best for $L$ and $u^*$, and 10 for $u$, in problems
  with $E = 1$. Since $tau$ has the unit of $E$ over a length, our default is $3 E$: 3 for the smooth problems, and 9 for the locking one.
/ Spaces: The text has complete polynomials $P_k$ on every cell and face, but the paper's appendix has nodal isoparametric elements. We take
  those: $Q_k$ on quadrilaterals and hexahedra, $P_k times P_k$ on prisms, and the rational space on pyramids. _Complete spaces_ are the other
  reading. On triangles and tetrahedra the two agree.
/ Model: Plane strain in 2D, without which nothing would lock.

#picture("fig01_meshes_2d", placement: none, width: 13cm)
#picture("fig15_meshes_locking", placement: none, width: 10.5cm)
#picture("fig04_meshes_3d", placement: none, width: 11.5cm)
#data-table("studies")

== If you have the paper <look-up>

Look up three things, set these keys of `config/config.yaml`, and run `make`. It judges every claim again.

+ *The cuts*, in Figures 1, 4 and 15. If its prisms are diagonal, put `prism` for `prism-crossed` in
  `studies.convergence3d.families` and `studies.tau3d.families`.
+ *The finest meshes*, on the axis of $h$ in Figures 3, 6 and 17. Set `levels` in `studies.convergence2d`, `convergence3d` and `locking`.
  The heights of the curves in Figures 13 and 14 give the one level of `tau2d` and of `tau3d`.
+ *The stabilisation*, from the height and slope of the curve for $k = 1$ in Figure 18. Set `studies.locking.tau` to the value of
  @further_refinement whose rates fit, such as `[30]`.

= How the claims are judged <judging>

#let c = data.criteria
Each claim is one sentence of the paper, in our words. Where a word such as "little" needs a number, the claim says how we read it.

*A case* is one family of meshes, degree and quantity, on the last meshes of its study. Several values of $nu$ are one
case, as good as its worst. We _get_ a case if its order is within #c.rate.reproduced of the claim, or its ratio within a factor of
#c.ratio.reproduced\; we get it in part within #c.rate.partly, or a factor of #c.ratio.partly. Beating a one-sided claim is no miss. Errors at round-off give no order, and a solve
that warned gives no verdict. Three kinds of claim have a rule of their own:

- A _best $tau$_ is judged by its excess: the error at the claimed $tau$ over the least error at any $tau$.
- A _count_ is right or wrong.
- _More accurate_ has to win by a factor of #c.gain, and a _higher order_ by #c.rate.reproduced. A tie is a miss.

*The other plausible settings* are every combination of #data.choices.join("; "). The finest mesh is that on which a convergence study ends; a sweep is the study of the
error against $tau$. One setting must serve all cases of a claim.
#if data.stop_early.len() > 0 [At another $tau$ than the default, #data.stop_early.join("; "), to save time.]
Complete spaces and diagonal prisms are tried one at a time, with all else at its default#if data.not_completed.len() > 0 [, and the former not in
#data.not_completed.map(raw).join(", ")].

*A claim's standing* is _reproduced_ if our default gives all its cases, and _mostly_ if it gives three quarters. Failing that, it is
_undetermined_ if another plausible setting gives them all. If none does, it is _not reproduced_ where the default misses half the
cases or more altogether, and otherwise _partly_.

= Do we get what the paper reports? <verdicts>

Of the main and the lesser claims together, we find
#data.tally.pairs().map(((word, count)) => shaded(word)[#count #word]).join(", ", last: " and ").
The slips of @errata and our own findings are not counted. @further_summary shows the orders behind the main claims.

#picture("further_summary", placement: none)
#data-table("verdicts")
#data-table("shortfalls")

An undetermined claim may need a setting that another claim rules out, and the paper need not have used one setting throughout.
#if data.best_setting != none [
  Of the #data.best_setting.of ways to settle $tau$ and the meshes for all studies at once, the one that reproduces most claims is:
  #data.best_setting.setting.
]

== A second reading

Where we miss a claim, we may have misread it. So we tried one more reading of each claim that no setting reproduces, and of a few
others. We chose these after seeing the results, so they change no standing.

#data-table("rereads")

== Errata <errata>

These are slips of the pen. They say nothing against the method, and count in no tally.

+ The locking solution is printed with $u_2 = -u_1$. That field does not keep volume, so its load grows with the Lamé
  constant $lambda$, and the errors with it (@further_printed_solution). That says nothing about locking. We take the field of @problems.
+ The matrix $T$ has the wrong sign: option 3 needs the form in @method.
+ The paper's appendix writes $A_(u u)$ with the face basis, where the cell's basis on the faces is meant. Its condensed matrix is
  negative definite; we solve with the opposite sign.
+ Triangles are said to have four times as many inner faces as quadrilaterals. On our meshes that is the ratio of the cells.

#data-table("errata")
#picture("further_printed_solution", width: 12.5cm)

== Not tested

#if data.gaps.len() > 0 [
  This config leaves gaps, or has only round-off in them:
  #list(..data.gaps)
]
We have not tested these statements of the paper:
#list(..data.untested.map(claim => [§#claim.section: #claim.statement (Reason: #claim.reason.)]))

= How far does it carry?

This section goes beyond what the paper reports, and changes no standing.

== Other $tau$, meshes and spaces

#if data.moved_by_complete_spaces != none [Complete spaces move no measured order by more than #data.moved_by_complete_spaces.]
In 3D our meshes are coarse, so a rate that misses at another $tau$ may still be rising.

#data-table("dependence")
#data-table("readings")

== Finer and other meshes <finer>

An order that is measured on a few meshes need not be the asymptotic one, so @further_refinement follows the
rates at $k = 1$ as far as we can afford. A _trend_ says where the last three rates head, and is no measured order. Changes that
shrink are summed as a geometric series, up to the next whole order, and no trend goes further than the last change would in two more refinements.
#if data.prisms.len() > 0 [
  Following crossed prisms takes a longer run, `make extended`, whose errors we keep in
  `config/baselines/extended.csv`. There the order of $u^*$ at $k = 1$ is #data.prisms.join(", ", last: " and "). That does not
  show it to last: on the triangles that these prisms extrude, it holds for a while and then decays.
]

#data-table("meshes")
#data-table("trends")
#picture("further_refinement")

== The order $k + 1$ of $L$ is not guaranteed

The paper reports order $k + 1$ in all its experiments, and leaves a proof to future work. @further_suboptimal tries what it does not report:
a small $tau$ on the locking mesh, and unstructured quadrilaterals, made by cutting each triangle of a random triangulation in three.

#picture("further_suboptimal", width: 12.5cm)

== Thin bodies in bending

The paper's _locking_ is that of a material that keeps its volume. Thin bodies can lock in another way, which it
does not try: they come out too stiff in bending. @further_bending has a strip of triangles and a square plate of
tetrahedra, each clamped all round and one cell thick, with $nu = 0$. The mesh keeps its number of cells as the body
gets thinner, and $ell$ is its width. `hdg-plus` is the method of @remedies.

#picture("further_bending")

= What Voigt notation changes <central>

The paper's section 3.4 claims that its formulation beats the orders that were proved #source("fu"), which is our claim 1. Whether the
notation is the cause is a question of ours.

Plain HDG seeks a symmetric tensor $sigma$ and $u$ of degree $k$, with the compliance form
$(A sigma, v)$ and the flux #box($sigma bold(n) - tau (u - hat(u))$). The material is constant in a cell, so
$sigma = -D^(1 slash 2) L$ only changes the basis of the same space, and the two sets of equations have the
same solution. To check that argument we wrote the tensor form for triangles as a separate short
program, which shares no code with the solver.
#if data.tensor_form != none [
  In #data.tensor_form.solves solves their stresses differ by at most #data.tensor_form.gap of
  the largest stress. Round-off grows as $nu$ nears ½.
]

#data-table("tensor-form")

So with the same spaces and the same $tau$, the notation changes no error and no order. That does not contradict the paper's
measured orders, since a proved order is only a lower bound. Nor does it show that the paper's method equals what Soon et al.
#source("soon") ran: we have run neither their code nor their stabilisation.

A Voigt vector has fewer components than a full tensor, so it saves local unknowns against methods
that impose the symmetry weakly or not at all. It saves none against a symmetric tensor, and the
global system has the same size in all three.

#data-table("unknowns")

= Two remedies at $k = 1$ <remedies>

*The post-process `boundary`.* Option 3 takes the rotation of $u^*$ from the trace, but its translation from $u$. `boundary` takes
both from the trace: $integral.cont u^* = integral.cont hat(u)$ over the cell's boundary. It costs the same.
#if "boundary" in remedies [
  #let r = remedies.boundary
  At $k = 1$ its order on the locking mesh is #r.locking, against #r.locking_trace. It is no general cure:
  on `tri` it has #r.tri, and on `quad` #r.quad against #r.quad_trace.
]

#data-table("boundary")

*The method `hdg-plus`.* The variant of Qiu, Shen and Shi #source("qiu") takes $u$ one degree higher than $L$ and $hat(u)$,
as complete polynomials. Its stabilisation is $(tau ell slash h_K)(Pi u - hat(u))$, where $Pi$ projects on the
trace space, $h_K$ is the cell's diameter and $ell$ the size of the body. The global system is no
larger, and $u$ itself is meant to reach order $k + 2$, so it is the one to set against the paper's $u^*$.
#if "plus" in remedies [
  #let r = remedies.plus
  At $k = 1$ it has order #r.locking on the locking mesh, and #r.tri on `tri`, where $u^*$ has #r.tri_trace.
]
In @further_methods_2d, continuous linear elements show the locking that both methods avoid.

#picture("further_methods_2d", width: 12.5cm)

#if data.adaptivity != none [
  #let a = data.adaptivity
  = Degree adaptivity

  The paper's reason for $u^*$ is to choose the degree cell by cell. Our solver raises the degrees
  until, on every cell, the root mean square of $u^* - u$ is below a tolerance times that of $u$ on the
  body. We tried this with each post-process on our problem #raw(a.problem), on #raw(a.family) with $n = #a.n$.
  At the tightest tolerance, the highest degree used everywhere needs #a.fewer_unknowns times the
  unknowns. The whole loop takes #a.time times as long as that one solve, which needs the degree to be
  known, and in which the equal cells of this mesh share their matrices.

  #if a.curl != none [
    The paper's section 5.2.1 suggests that option 2 cannot give an accurate estimate on triangles. With it, the true error on the worst cell meets the tolerance in #a.curl.met of
    #a.curl.runs runs. Its estimate is #a.curl.effectivity times the true error, and it ends with
    #a.curl.unknowns times the unknowns of option 3.
    #if a.curl.met == a.curl.runs [
      So on this one problem it serves: an estimate needs only a $u^*$ that is a few times
      better than $u$, not one of higher order.
    ]
    Its $u^*$ has #a.curl.error_of_ustar times the error of option 3's.
  ]
]

= Data and provenance

`make` repeats every solve and rebuilds this article, and `make archive` packs it with its data. The errors and rates of the #data.solves solves of @set-up are in
`results/errors.csv` and `results/rates.csv`, and as LaTeX tables in `paper/tables/`. The #data.further_solves further solves for the other settings are in
`results/evidence/`, and each case under each setting is in `results/claims_by_choice.csv`. `figures/` also shows `boundary`, `hdg-plus` in 3D, and
the adaptive degrees.

#text(size: 9pt, terms(
  ..if data.repository != none { (terms.item[Code][#data.repository],) },
  terms.item[Commit][#if origin.commit == none [unknown] else [#origin.commit, of #origin.date]\; the solver's files have the digest #origin.solver_digest],
  terms.item[Versions][Python #origin.python, #origin.packages.pairs().map(pair => pair.join(" ")).join(", ")\; BLAS: #origin.blas.join(", ")],
  terms.item[Machine][#origin.machine],
))

#heading(numbering: none)[References] <references>

#text(size: 9pt, enum(numbering: "[1]", ..references.values()))

#place.flush()
#pagebreak(weak: true)
#heading(numbering: none)[Our figures, after the paper's captions]

Each has the number and the subject of one of the paper's figures, and shows our results at our default settings. None was
compared with the original.

#for name in data.captions.keys().filter(name => name.starts-with("fig") and "_meshes_" not in name) {
  picture(name, placement: none, width: 14cm, height: 11cm)
}
