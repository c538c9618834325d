"""Refine until the governing stress and the probes meet an accuracy (docs/parts.md).

Start reading at `loop`. `rounds` compares the `solves` of a mesh. `singular/` finds where the
stress is infinite, `estimate/` the errors, and `values/` what is reported. `refinement` plans the
next round, and `meshes` makes its mesh.

round: one mesh, solved twice, with the degree of every cell one higher the second time.
survey: a look at one solve, such as the first in 3D, at degree 2. It only says where to refine.
level: one solve, as sampled on a lattice in every cell. Their difference gives the error bars.
site: a point of those lattices, where the stresses of the cells that meet are averaged.
rival: a site whose true stress may be the largest.
shortfall: an error bar over the one that is allowed. At 1 or less the accuracy is met.

There are no dual solutions. One costs about a third of a solve at degree 2, and each reported value
of each load case would need its own. Raising every cell from degree 2 to 3 costs as much as six,
and shows the error from afar at every point at once.
"""
