"""Problems with a known solution, `builtin` or the user's `own`, and their errors."""
