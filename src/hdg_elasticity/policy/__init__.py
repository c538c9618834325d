"""Three ways to solve again and compare, on the interface of `solving.discretisation`.

second_solve: `solve` checks a doubtful result by a better discretisation. Its `signs` are cheap
    measures that say whether a result is doubtful.
tolerance: `solve` raises the degrees until the displacement has settled.
accuracy: `solve_to_accuracy` refines until the stresses have error bars that are narrow enough.
"""
