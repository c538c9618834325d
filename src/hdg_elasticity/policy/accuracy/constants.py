"""Every tuned number behind the bars and the refinement, with its reason.

`make error-bars` guards those of the bars. The others only change how long a solve takes.
What merely sets the resolution of an algorithm stands beside that algorithm.
"""

from math import radians

# ---- What the accuracy is relative to

NEAR_ZERO = 0.25  # of the root mean square in the body: smaller values are judged against this
LESSER_PEAK = 0.5  # of the governing stress: a lower peak is judged against this
LOWEST_PEAK = 0.9  # of the root mean square stress: a lower maximum is no peak
LEAST_RISE = 1.02  # of a peak over its saddle
MOST_IN_ENERGY = 0.25  # whatever is asked: beyond this the mesh misses the way the body works
# Of E |u| / ℓ, and of the mean normal stress: a body with less von Mises stress has none.
FREE_OF_STRESS, OF_PRESSURE = 1e-5, 1e-4
ROUND_OFF = 1e-9

# ---- The bars

# Times the change at a point plus the usual one in its cell, by dimension. Against finer meshes of
# a hanger, a bracket, a cross hole and a groove, 0.37 held 99.8 % of the sites, in singular cells
# too. In 2D a wider bar costs little.
OF_CHANGE = {2: 0.6, 3: 0.4}
LEAST_RATE, MOST_RATE = 0.2, 0.7  # of ρ. Beyond these it is the noise of its measurement
AT_VERTEX = 4.0  # for a probe there. At a corner of NAFEMS LE11 it is off by up to 2.5 plain bars
MANY_MAXIMA = 6  # the best of so many has a double bar. Along a groove it is off by 1.5 plain ones
# On the change of a cell's mean stress, and on the error in energy. Both come mostly from singular
# cells, and fall slowly.
SAFETY = 2.0
OF_ENERGY = 2.0  # a deflection's relative error over the energy's. Across the load, 1.4 was seen
OF_POLLUTERS = 0.3  # see `pollution`; measured at corners, cracks and ends of supports
# A surface that waves with the slope s changes the stress by 2 s. Over the change of its normal
# from the order before, the whole error was at most 0.5, most of it that of the degree.
OF_TILT = 0.3
OF_KINK = 0.7  # of a load's slope times h / k². A lug had 0.43
# A singular cell this many clearances long may hide this share of the stress at the clearance.
LONG, HIDDEN = 4.0, 0.1
RIPPLE = 0.5  # in the cells at a jump of a load, as a share of the jump: a mean of both sides
TO_THE_RIM = 2.5  # times the rise from one ring about a jump to the next: enough for √r
RING_BEND = 0.25  # a ring's radius over that of a fillet within it, which peaks at about 0.3
UNRESOLVED = 0.03  # of a load's range in a cell. Below this misfit, changes show the error
FINEST = 1 / 2000  # of the body: the narrowest feature of a load that is sought
# A fillet may have its maximum close to a kink, within the singular cell. By dimension: how far it
# may turn to that cell's middle, and the least exponent at which the maximum would stand out.
FILLET = {2: (radians(3), 0.0), 3: (radians(6), 0.8)}
# A singular stress grows with each degree by about half of 1 − λ. Under a hundredth of that, or
# under the solver's noise as a share of the usual stress, the loads leave the place calm.
CALM, NOISE = 0.005, 1e-5

# ---- The next round. A shortfall is a bar over the one that is allowed

NEAR = 0.5  # a shortfall worth mending, since errors scatter from round to round
TOO_NEAR = 0.7  # one that is foreseen, and worth a new mesh
MANY_CELLS = 0.05  # of a new mesh, at the usual degree: then some are likely to be poor ones
SURELY = 1.25  # one that a survey foresees for the next degree, and worth mending before that
AIM, AIM_ON_NEW_MESH = 0.35, 0.2  # a few cells too many cost far less than another round
AMONG_WORST = {2: 1.0, 3: 0.6}  # of a cell's worst point. One point a cell leaves gaps in a ring
LIKELY = 0.2  # the true error as a share of its bar, in the median
RATE, SINGULAR_RATE = 0.42, 0.75  # what a degree left of the error on those four parts
ORDER = {2: 4.5, 3: 3.5}  # how it falls with the size, before that is small
SINGULAR_ORDER = 2.5  # at the clearance, which the ripples of a smaller cell no longer reach
# The factor on a size in one round. A new mesh undoes a milder one by chance.
FASTEST, SLOWEST = {2: 0.15, 3: 0.3}, 0.7
GROWTH_IN_CELL = 0.3  # of the size, from the point that needs it
OF_CLEARANCE = 0.8  # the size of singular cells that lie within it
AROUND = 4  # cells at a worst point, on a new mesh
REACH = 0.7  # from a cell's centre to its corners, over its mean edge
OF_NEIGHBOURS = 0.4  # their share in a probe's error: one degree
ROUNDS_OF_DOUBT = 2  # a maximum that may be noise is refined. Noise moves on, so that must end

# ---- A body of revolution

IN_SECTION = 1.8  # times the size asked of tetrahedra, which Gmsh keeps to less well
LONG_RING = 40  # over the size asked for. Around a shorter one, long cells saved nothing
LONGEST = 90  # a cell, likewise. Few sectors are quickest, but far longer cells are slivers

# ---- The linear solver. Its error is part of every bar

OF_SOLVER = 0.1  # its largest share of one
OF_LOWER = 10.0  # in the lower solve, its error only widens the bars
GAIN_OF_NEXT = 4.0  # how much more error a residual can hide at the next degree: up to 3 was seen
RESIDUAL = 1e-3  # so loose that the error is what stops an iteration
