"""Mesh files. `read` picks a folder, whose reader turns a `Source` into a `RawMesh`."""
