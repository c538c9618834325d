"""What is to be solved: materials, boundary conditions and loads."""
