"""A separate HDG program without Voigt notation, and its comparison with the solver."""
