"""Materials as users give them, and the law (`hooke`) that the solver makes of each."""
