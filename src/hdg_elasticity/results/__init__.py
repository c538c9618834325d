"""What follows from a solve: u*, forces, errors, files and pictures."""
