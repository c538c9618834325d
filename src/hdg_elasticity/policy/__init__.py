"""What decides which solves are made, above the core that makes them."""
