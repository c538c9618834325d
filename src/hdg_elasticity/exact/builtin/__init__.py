"""The paper's problems, and ours."""
