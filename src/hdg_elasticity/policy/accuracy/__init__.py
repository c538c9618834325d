"""Refine until the probes and the peak stress meet an accuracy (docs/parts.md).

round: one mesh, solved at successive degrees, each with a geometry of its own order.
level: one of those solves. The differences between levels give the error bars.
site: a point of a lattice on the cells, where the stresses of those that meet are averaged.
shortfall: an error bar over the one that is allowed. At 1 or less the accuracy is met.
"""
