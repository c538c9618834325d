"""Problems from a user's formula for the displacement."""
