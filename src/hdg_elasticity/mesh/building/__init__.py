"""Make a mesh, from a file's elements or from a structured family.

raw: as a file lists it, with elements of all dimensions and nothing checked.
"""
