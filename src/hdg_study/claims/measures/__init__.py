"""What a claim measures on its solves."""
