"""Reference cells, their quadrature and their bases."""
